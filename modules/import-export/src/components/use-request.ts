import { http } from '@inertiajs/react';
import { urlOf, useT } from '@mortise/ui';
import { useState } from 'react';

type Request = Parameters<ReturnType<typeof http.getClient>['request']>[0];

interface Requester {
  readonly isBusy: boolean;
  /** Why the last request failed. */
  readonly error?: string;
  /** Resolves to the response's text, or to undefined after a failure. */
  send(request: Request): Promise<string | undefined>;
}

/** Calls the API from a page. */
export function useRequest(): Requester {
  const t = useT();
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<string>();

  async function send(request: Request): Promise<string | undefined> {
    setBusy(true);
    setError(undefined);
    return http
      .getClient()
      .request({ ...request, url: urlOf(request.url) })
      .then(({ data }) => data)
      .catch(({ response }) => {
        const isProblem = response?.headers['content-type']?.includes('json');
        setError(isProblem ? JSON.parse(response.data).detail : t('import-export.requestFailed'));
        return undefined;
      })
      .finally(() => setBusy(false));
  }
  return { isBusy, error, send };
}
