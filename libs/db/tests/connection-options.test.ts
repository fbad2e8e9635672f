import { connectionOptions } from '@mortise/db/tooling';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';

/** Never connects. */
function read(url) {
  const { host, port, user, password, database, ssl, connectionParameters } = new pg.Client(
    connectionOptions(url),
  );
  return { host, port, user, password, database, ssl, options: connectionParameters.options };
}

test.each([
  ['postgres://u:p@/db?host=/socket', { host: '/socket', user: 'u', database: 'db' }],
  ['postgres://u@:5433/db?host=/socket', { host: '/socket', port: 5433 }],
  ['postgresql:///db?host=/socket&user=u&sslmode=require', { user: 'u', ssl: false }],
  ['postgres://u@%2Fvar%2Frun/db', { host: '/var/run', database: 'db' }],
  ['postgres://u@?host=/socket&dbname=db', { host: '/socket', database: 'db' }],
  ['postgres://u@[::1]:5433/db', { host: '::1', port: 5433, database: 'db' }],
  ['postgres://u:p%2F%23%3F@localhost/db', { password: 'p/#?' }],
  ['postgres://u@server:p@ss@localhost/db', { user: 'u@server', password: 'p@ss' }],
  ['postgres://localhost/db?options=-c%20jit%3Doff&sslmode=disable', { options: '-c jit=off' }],
  ['postgres://localhost/db?ssl=true', { ssl: { rejectUnauthorized: true } }],
  ['postgres://localhost/db?sslmode=verify-ca', { ssl: { rejectUnauthorized: true } }],
  ['postgres://localhost/db?sslrootcert=system', { ssl: { rejectUnauthorized: true } }],
  ['postgres://localhost/db?ssl=no-verify', { ssl: { rejectUnauthorized: false } }],
  ['postgres://localhost/db', { ssl: false }],
])('%s is understood', (url, expected) => {
  expect(read(url)).toMatchObject(expected);
});

test('PGSSLMODE and PGSSLROOTCERT apply where the URL says nothing', () => {
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('PGSSLMODE', 'verify-full');
  expect(read('postgres://localhost/db').ssl.rejectUnauthorized).toBe(true);
  expect(read('postgres://localhost/db?sslmode=disable').ssl).toBe(false);
  vi.stubEnv('PGSSLROOTCERT', '/missing.pem');
  expect(() => read('postgres://localhost/db')).toThrow('/missing.pem');
});

test.each([
  ['postgres://u:secret#1@localhost/db', 'Percent-encode'],
  ['postgres://u:secret/1@localhost/db', 'Percent-encode'],
  ['postgres://u:secret@one,two/db', 'one host'],
  ['postgres://u:secret@localhost/db?sslmode=required', 'sslmode must be'],
  ['postgres://u:secret@localhost/db?sslMode=verify-full', 'Write sslmode'],
  ['postgres://u:secret@localhost/db?ssl-mode=REQUIRED', 'Write sslmode'],
  ['postgres://u:secret@localhost/db?sslrootcert=/missing.pem', 'cannot be read (ENOENT)'],
  [`postgres://u:secret@localhost/db?sslcert=${import.meta.dirname}/../package.json`, 'PEM'],
])('%s is refused with its fix, and without its password', (url, fix) => {
  expect(() => read(url)).toThrow(fix);
  expect(() => read(url)).not.toThrow('secret');
});
