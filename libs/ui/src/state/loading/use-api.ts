import type { Json } from '@mortise/core/contracts';
import { useEffect, useState } from 'react';
import { useShell } from '../shell/use-shell.ts';
import { urlOf } from '../urls/base-path.ts';

/**
 * Fetches JSON from an endpoint, typically for a slot, which has no view to give it props. Returns
 * undefined while it loads, and fetches again when the URL or the tenant changes.
 *
 * @throws `Error` during rendering, if the request fails or its status is not 2xx. The surrounding
 * page or slot then shows an error in its place.
 * @example
 * ```tsx
 * import type { OrderCounts } from '@mortise/orders/contracts';
 * import { Details, Skeleton, useApi } from '@mortise/ui';
 *
 * export default function CountsCard() {
 *   const counts = useApi<OrderCounts>('/api/orders/counts');
 *   if (!counts) return <Skeleton />;
 *   return <Details items={counts.map(({ status, count }) => [status, count])} />;
 * }
 * ```
 */
export function useApi<Result>(url: string): Json<Result> | undefined {
  const key = `${useShell().tenant?.id} ${url}`;
  const [loaded, setLoaded] = useState<{ key: string; data?: Json<Result>; error?: Error }>();
  useEffect(() => {
    const controller = new AbortController();
    fetch(urlOf(url), { signal: controller.signal, headers: { Accept: 'application/json' } })
      .then((response) =>
        response.ok
          ? response.json()
          : Promise.reject(new Error(`${url} responded with ${response.status}.`)),
      )
      .then(
        (data) => setLoaded({ key, data }),
        (error) => {
          if (!controller.signal.aborted) setLoaded({ key, error });
        },
      );
    return () => controller.abort();
  }, [url, key]);
  if (loaded?.key !== key) return undefined;
  if (loaded.error) throw loaded.error;
  return loaded.data;
}
