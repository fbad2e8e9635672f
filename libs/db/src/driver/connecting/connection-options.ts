import pg from 'pg';
import { invalidUrl } from '../../errors/errors.ts';
import { TLS_PARAMETERS, tlsOptions } from './tls-options.ts';

const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_MS = 10_000;
const PARTS =
  /^(?<login>postgres(?:ql)?:\/\/(?:[^/?#]*@)?)(?<host>\[[^\]]*\]|[^:/?#]*)(?::(?<port>\d*))?(?<path>\/[^?#]*)?(?:\?(?<query>[^#]*))?$/i;
const MALFORMED =
  'It must look like postgres://user:password@host:5432/database and name one host. ' +
  'Percent-encode any of / ? # in the password.';

/** What pg needs for a URL as `psql` takes it. Every connection to PostgreSQL starts here. */
export function connectionOptions(url: string): pg.ClientConfig {
  const parts = PARTS.exec(url.trim())?.groups;
  if (!parts || parts.host?.includes(',')) throw invalidUrl(MALFORMED);
  const { login, host = '', port, path = '/', query = '' } = parts;
  const parameters = new URLSearchParams(query);
  const database = parameters.get('dbname');

  // pg reads neither an IPv6 address nor a port without a host, unless they are parameters.
  const isIpv6 = host.startsWith('[');
  const pairs = [
    ...(isIpv6 ? [`host=${host.slice(1, -1)}`] : []),
    ...(port ? [`port=${port}`] : []),
    ...query.split('&').filter((pair) => !TLS_PARAMETERS.includes(pair.split('=')[0] ?? '')),
  ];
  const target = `${isIpv6 ? '' : host}${database ? `/${encodeURI(database)}` : path}`;
  const connectionString = `${login}${target}?${pairs.join('&')}`;
  return {
    connectionString,
    ssl: hostOf(connectionString).startsWith('/') ? false : tlsOptions(url, parameters),
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
  };
}

/** As pg finds it, in the URL or in `PGHOST`. */
function hostOf(connectionString: string): string {
  try {
    return new pg.Client({ connectionString, ssl: true }).host;
  } catch {
    // pg's own error would repeat the password.
    throw invalidUrl(MALFORMED);
  }
}
