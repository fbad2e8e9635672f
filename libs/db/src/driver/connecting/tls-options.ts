import { readFileSync } from 'node:fs';
import { type ConnectionOptions, checkServerIdentity, getCACertificates } from 'node:tls';
import { invalidUrl } from '../../errors/errors.ts';

export const TLS_PARAMETERS: readonly string[] = [
  'ssl',
  'sslmode',
  'sslrootcert',
  'sslcert',
  'sslkey',
  'sslpassword',
];
const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
/** What pg's own parameter `ssl` stands for. */
const MODE_OF_SSL: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  false: 'disable',
  0: 'disable',
};

/** By URL: whether its server has shown a valid certificate for its name. It must keep doing so. */
const verified = new Map<string, boolean>();

/** Whether this process uses TLS for the URL without a verified certificate. Ask after connecting. */
export function isUnverified(url: string): boolean {
  return verified.get(url) === false;
}

/** Accepts what `psql` accepts. A server that has passed verification once must always pass it. */
export function tlsOptions(url: string, parameters: URLSearchParams): ConnectionOptions | false {
  refuseMisspelt(parameters);
  const mode = modeOf(parameters);
  if (mode === 'disable') return false;
  const setting = (name: string) => parameters.get(name) || process.env[`PG${name.toUpperCase()}`];
  const read = (name: string) => readPem(name, setting(name));
  const root = setting('sslrootcert');
  const hasOwnRoot = !!root && root !== 'system';
  const needsChain = mode !== 'no-verify' && (!!root || mode.startsWith('verify-'));
  // A public CA signs for anybody, so its signature proves nothing without the host name.
  const needsName = mode === 'verify-full' || !hasOwnRoot;
  if (!needsChain && !verified.has(url)) verified.set(url, false);
  return {
    ca: root === 'system' ? systemRoots() : read('sslrootcert'),
    cert: read('sslcert'),
    key: read('sslkey'),
    passphrase: parameters.get('sslpassword') ?? undefined,
    get rejectUnauthorized() {
      return needsChain || (mode !== 'no-verify' && verified.get(url) === true);
    },
    // Node calls this only for a chain that it trusts.
    checkServerIdentity(host, certificate) {
      const mismatch = checkServerIdentity(host, certificate);
      if (!mismatch && mode !== 'no-verify') verified.set(url, true);
      return needsName || verified.get(url) ? mismatch : undefined;
    },
  };
}

/** pg ignores a parameter that it does not know, which here would leave the connection plain. */
function refuseMisspelt(parameters: URLSearchParams): void {
  for (const name of parameters.keys()) {
    const meant = name.toLowerCase().replace(/[^a-z]/g, '');
    if (meant !== name && TLS_PARAMETERS.includes(meant))
      throw invalidUrl(`Its parameter ${name} would be ignored. Write ${meant}.`);
  }
}

function modeOf(parameters: URLSearchParams): string {
  const ssl = parameters.get('ssl');
  const namesFiles = ['sslrootcert', 'sslcert', 'sslkey'].some((name) => parameters.get(name));
  const mode =
    parameters.get('sslmode') ||
    (namesFiles && 'verify-full') ||
    (ssl && (MODE_OF_SSL[ssl] ?? ssl)) ||
    process.env.PGSSLMODE ||
    'disable';
  if (MODES.includes(mode)) return mode;
  throw invalidUrl('sslmode must be disable, require, verify-ca or verify-full.');
}

/** Node's own too, since a slim image may come without any. */
function systemRoots(): string[] {
  return [...getCACertificates('system'), ...getCACertificates('default')];
}

function readPem(name: string, file: string | undefined): string | undefined {
  if (!file) return undefined;
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw invalidUrl(`${name} names ${file}, which cannot be read (${code}). Correct the path.`);
  }
  if (text.includes('-----BEGIN ')) return text;
  throw invalidUrl(`${name} names ${file}, which is not in PEM format. Convert it with openssl.`);
}
