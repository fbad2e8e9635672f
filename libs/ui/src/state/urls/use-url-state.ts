import { router, usePage } from '@inertiajs/react';
import { useState } from 'react';

interface UrlState {
  get(name: string): string;
  /** Reloads the page with these query values. A blank one is removed, and so is the page number. */
  set(changes: Record<string, string | number>, options?: { replace?: boolean }): void;
  isLoading: boolean;
}

export function useUrlState(): UrlState {
  const url = new URL(usePage().url, location.origin);
  const [visits, setVisits] = useState(0);
  return {
    get: (name) => url.searchParams.get(name) ?? '',
    isLoading: visits > 0,
    set: (changes, { replace = false } = {}) => {
      const next = new URL(location.href);
      for (const [name, value] of Object.entries({ page: '', ...changes })) {
        if (value === '') next.searchParams.delete(name);
        else next.searchParams.set(name, String(value));
      }
      const count = (step: number) => () => setVisits((before) => before + step);
      router.visit(next, {
        replace,
        preserveState: true,
        preserveScroll: true,
        onStart: count(1),
        onFinish: count(-1),
      });
    },
  };
}
