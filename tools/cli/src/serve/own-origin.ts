import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';

/**
 * Whether the request names this machine. Another site can point a name of its own here (DNS
 * rebinding), and its pages then count as same-origin.
 */
export function hasOwnHost({ headers }: IncomingMessage, names: readonly string[]): boolean {
  const hostname = URL.parse(`http://${headers.host ?? ''}`)?.hostname ?? '';
  if (isIP(hostname.replace(/^\[|\]$/g, ''))) return true;
  return ['localhost', ...names].some((name) => hostname === name || hostname.endsWith(`.${name}`));
}

/** Whether the request comes from one of the app's own pages, or from no page at all. */
export function isOwnOrigin(incoming: IncomingMessage, names: readonly string[]): boolean {
  const { host, origin, 'sec-fetch-site': site = 'none' } = incoming.headers;
  if (origin && URL.parse(origin)?.host !== host) return false;
  return ['same-origin', 'none'].includes(site) && hasOwnHost(incoming, names);
}
