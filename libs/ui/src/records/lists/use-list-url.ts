import { router, usePage } from '@inertiajs/react';
import { useState } from 'react';
import { toast } from '../../components/overlays/toasts.tsx';
import { useT } from '../../state/translations/use-t.ts';
import { type QueryChanges, readParams, withChanges } from './list-query.ts';

interface VisitOptions {
  readonly replace?: boolean;
  onSuccess?(): void;
  /** Called instead of showing a toast if the server refuses the query. */
  onRefused?(): void;
}

export interface ListUrl {
  readonly params: URLSearchParams;
  readonly isLoading: boolean;
  /** Fetches the rows for a changed query, from the first page unless the changes name another. */
  visit(changes: QueryChanges, options?: VisitOptions): void;
  /** Changes parameters that the server does not read, without a request. */
  rewrite(changes: QueryChanges): void;
}

export function useListUrl(): ListUrl {
  const t = useT();
  const [pendingVisits, setPendingVisits] = useState(0);
  const showRefusal = () => toast({ kind: 'error', message: t('core.ui.list.refused') });
  return {
    params: readParams(new URL(usePage().url, location.origin).search),
    isLoading: pendingVisits > 0,
    visit: (changes, { replace, onSuccess = () => {}, onRefused = showRefusal } = {}) =>
      // With the origin, so that the base path is not added again.
      router.visit(location.origin + changedUrl({ page: '', cursor: '', ...changes }), {
        replace: !!replace,
        preserveState: true,
        preserveScroll: true,
        onStart: () => setPendingVisits((count) => count + 1),
        onFinish: () => setPendingVisits((count) => count - 1),
        onSuccess,
        // The list stays, where an error page would take its place.
        onHttpException: ({ status }) => {
          if (status !== 422) return undefined;
          onRefused();
          return false;
        },
      }),
    rewrite: (changes) =>
      router.replace({ url: changedUrl(changes), preserveState: true, preserveScroll: true }),
  };
}

function changedUrl(changes: QueryChanges): string {
  const params = withChanges(readParams(location.search), changes);
  // People read and edit these URLs.
  const query = String(params).replace(/%5B|%5D|%2C/g, decodeURIComponent);
  return location.pathname + (query && `?${query}`);
}
