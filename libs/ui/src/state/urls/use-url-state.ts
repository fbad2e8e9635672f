import { router, usePage } from '@inertiajs/react';
import { useState } from 'react';

interface SetOptions {
  /** Replaces the current history entry instead of adding one. Default: false. */
  replace?: boolean;
}

interface UrlState {
  /** Returns a query parameter of the current page, or `''` if it is missing. */
  get(name: string): string;
  /**
   * Visits the page again with these query parameters changed. An empty string removes one. `page`
   * is removed too, unless it is among the changes.
   */
  set(changes: Record<string, string | number>, options?: SetOptions): void;
  /** Whether a visit that this `set` started is still running. */
  isLoading: boolean;
}

/**
 * Reads and changes the query string, for state that should survive a reload or be shared as a
 * link. A change fetches the page's props again, and preserves component state and scroll position.
 */
export function useUrlState(): UrlState {
  const url = new URL(usePage().url, location.origin);
  const [pendingVisits, setPendingVisits] = useState(0);
  return {
    get: (name) => url.searchParams.get(name) ?? '',
    isLoading: pendingVisits > 0,
    set: (changes, { replace = false } = {}) => {
      const next = new URL(location.href);
      for (const [name, value] of Object.entries({ page: '', ...changes })) {
        if (value === '') next.searchParams.delete(name);
        else next.searchParams.set(name, String(value));
      }
      router.visit(next, {
        replace,
        preserveState: true,
        preserveScroll: true,
        onStart: () => setPendingVisits((count) => count + 1),
        onFinish: () => setPendingVisits((count) => count - 1),
      });
    },
  };
}
