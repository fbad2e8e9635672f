import { http } from '@inertiajs/react';
import type { Translate } from '@mortise/core/contracts';
import { urlOf } from '@mortise/ui';

interface Failure {
  readonly response?: { readonly status: number; readonly data: string };
}

/** Calls the API through Inertia's client, which sends the CSRF token. Rejects unless it is 2xx. */
export async function request<Result>(
  method: 'get' | 'post' | 'delete',
  path: string,
  { body, signal }: { body?: object; signal?: AbortSignal } = {},
): Promise<Result> {
  const { data } = await http.getClient().request({
    method,
    url: urlOf(path),
    data: body && JSON.stringify(body),
    headers: { Accept: 'application/json', ...(body && { 'Content-Type': 'application/json' }) },
    signal,
  });
  return data ? JSON.parse(data) : (undefined as Result);
}

export function statusOf(error: unknown): number | undefined {
  return (error as Failure).response?.status;
}

/** What to tell the user about a failed `request`. */
export function messageOf(error: unknown, t: Translate): string {
  const { response } = error as Failure;
  if (!response) return t('core.ui.unreachable');
  try {
    const { detail, errors = {} } = JSON.parse(response.data);
    const [field, messages] = Object.entries<string[]>(errors)[0] ?? [];
    return messages && field !== 'name' ? `${field}: ${messages[0]}` : (messages?.[0] ?? detail);
  } catch {
    // A proxy's error page.
    return t('core.errors.internal');
  }
}
