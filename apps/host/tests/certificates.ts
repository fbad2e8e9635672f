import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Creates a CA, and with it a certificate for `localhost` that lists no IP address. */
export function createCertificates(directory, name, account) {
  const path = (suffix) => join(directory, `${name}-${suffix}`);
  const request = (stem, subject, ...more) =>
    execFileSync(
      'openssl',
      [
        ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2'.split(' '),
        ...['-keyout', path(`${stem}.key`), '-out', path(`${stem}.pem`), '-subj', subject],
        ...more,
      ],
      { ...account, stdio: 'ignore' },
    );
  request('ca', `/CN=${name} CA`);
  request(
    'server',
    '/CN=localhost',
    ...['-CA', path('ca.pem'), '-CAkey', path('ca.key')],
    ...['-addext', 'subjectAltName=DNS:localhost', '-addext', 'basicConstraints=CA:false'],
  );
  return { ca: path('ca.pem'), cert: path('server.pem'), key: path('server.key') };
}
