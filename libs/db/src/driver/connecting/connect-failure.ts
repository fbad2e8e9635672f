import { DatabaseUnavailableError } from '../../errors/errors.ts';

/** Matched against an error's code and message. */
const FIXES: readonly (readonly [symptom: RegExp, fix: string])[] = [
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)|CERT_SIGNATURE_FAILURE/,
    "Its certificate comes from a CA that is not trusted here. Name that CA's certificate in the URL, with sslrootcert=<file>.",
  ],
  [
    /ERR_TLS_CERT_ALTNAME_INVALID/,
    'Connect by a name that the certificate lists, or use sslmode=verify-ca with sslrootcert=<file>.',
  ],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    "Renew the server's certificate or the one in sslrootcert, and check this machine's clock.",
  ],
  [/does not support SSL/, 'Turn on TLS at the server, or put sslmode=disable in the URL.'],
  [
    /no encryption|SSL off|SSL required|connection is insecure/,
    'If the server takes only TLS, add sslmode=verify-full to the URL.',
  ],
  [/valid client certificate/, 'Name one in the URL, with sslcert=<file> and sslkey=<file>.'],
  [/^28P01 /, 'Check the user and the password in the URL. A % in a password is written %25.'],
  [/^3D000 /, 'Create that database, or correct its name in the URL.'],
  [/^(ECONNREFUSED|ENOTFOUND) /, 'Start the server, or correct the host and the port in the URL.'],
];

/** The error for a connection that could not be opened, with the fix where the URL is the cause. */
export function connectFailure(error: unknown): DatabaseUnavailableError {
  // A name with several IP addresses fails once for each, and with no message of its own.
  const cause = (
    error instanceof AggregateError ? error.errors[0] : error
  ) as NodeJS.ErrnoException;
  const fix = FIXES.find(([symptom]) => symptom.test(`${cause.code} ${cause.message}`))?.[1];
  const failure = new DatabaseUnavailableError(cause);
  if (fix) failure.message += `\n${fix}`;
  return failure;
}
