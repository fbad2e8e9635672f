import type { Json } from '@mortise/core/contracts';
import { useEffect, useState } from 'react';
import { useShell } from '../shell/use-shell.ts';
import { addressOf } from '../urls/base-path.ts';

/** Reads a JSON endpoint, for a slot that has no view of its own. A failure shows in its area. */
export function useApi<Result>(url: string): Json<Result> | undefined {
  const key = `${useShell().tenant?.id} ${url}`;
  const [answer, setAnswer] = useState<{ key: string; data?: Json<Result>; error?: Error }>();
  useEffect(() => {
    const controller = new AbortController();
    fetch(addressOf(url), { signal: controller.signal, headers: { Accept: 'application/json' } })
      .then((response) =>
        response.ok
          ? response.json()
          : Promise.reject(new Error(`${url} answered ${response.status}.`)),
      )
      .then(
        (data) => setAnswer({ key, data }),
        (error) => controller.signal.aborted || setAnswer({ key, error }),
      );
    return () => controller.abort();
  }, [url, key]);
  if (answer?.key !== key) return undefined;
  if (answer.error) throw answer.error;
  return answer.data;
}
