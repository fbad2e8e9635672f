import { ADMIN } from '@mortise/testing/host';
import pg from 'pg';

/** Signs in, and returns the headers that carry the session and its CSRF token. */
export async function openSession(
  baseUrl: string,
  credentials = ADMIN,
): Promise<Record<string, string>> {
  const response = await fetch(`${baseUrl}/api/auth/login`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(credentials),
  });
  if (!response.ok) throw new Error(`Signing in got ${response.status}.`);
  const Cookie = response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ');
  return { Cookie, 'X-XSRF-TOKEN': /XSRF-TOKEN=([^;]+)/.exec(Cookie)?.[1] ?? '' };
}

export async function runSql<Row extends object>(
  url: string,
  sql: string,
  values?: unknown[],
): Promise<Row[]> {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return (await client.query<Row>(sql, values).finally(() => client.end())).rows;
}
