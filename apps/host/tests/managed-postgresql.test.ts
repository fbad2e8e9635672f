import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { runCli } from '@mortise/cli';
import { createApp, handleJob, Jobs, provide, TenantResolver } from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { currentKnex, Database } from '@mortise/db';
import { isUnverified } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/host';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { hasSystemPostgres, startSystemPostgres } from './system-postgres.ts';

const HOST = join(import.meta.dirname, '..');
const RECIPE = readFileSync(join(HOST, '../../docs/managed-postgresql.md'), 'utf8');
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

describe.runIf(hasSystemPostgres())('PostgreSQL with TLS from a private CA', async () => {
  if (!hasSystemPostgres()) return;
  const server = await startSystemPostgres({ onEnd: afterAll });
  const { ca } = server.createCertificates('private');
  const other = server.createCertificates('other');
  await server.requireTls('private');
  // A managed service's administrator role is not a superuser.
  await server.sql('create role provider_admin login createrole createdb');
  for (const statement of /```sql\n(.*?)```/s.exec(RECIPE)[1].split(';'))
    await server.sql(statement, 'provider_admin');

  const urlWith = (query, host = 'localhost') =>
    `postgres://mortise_app:%3Cpassword%3E@${host}:${server.port}/mortise?${query}`;
  const environmentWith = (DATABASE_URL) => ({
    DATABASE_URL,
    MORTISE_MULTI_TENANT: 'true',
    MORTISE_SECRET: 'a secret that serves only these tests',
    MORTISE_DATA_DIR: join(server.directory, 'host'),
  });

  async function isEncrypted(url) {
    const database = new Database({ url });
    const result = database.run(() =>
      database.query('select ssl from pg_stat_ssl where pid = pg_backend_pid()'),
    );
    return (await result.finally(() => database.close())).rows[0].ssl;
  }

  async function boot(url, { modules = [], multiTenant = false } = {}) {
    const logs = [];
    const app = await createApp({
      modules,
      provides: [provide(TenantResolver, {}, () => ({ resolve: () => undefined }))],
      environment: { ...environmentWith(url), MORTISE_MULTI_TENANT: String(multiTenant) },
      logTo: { write: (line) => logs.push(JSON.parse(line).msg) },
    });
    onTestFinished(() => app.stop());
    await app.start();
    return { app, warnings: logs.filter((line) => line.includes('not verified')) };
  }

  test.each([
    ['sslmode=verify-full&sslrootcert=CA', 'localhost'],
    ['sslrootcert=CA', 'localhost'],
    ['sslmode=verify-ca&sslrootcert=CA', '127.0.0.1'],
    ['sslmode=require&sslrootcert=CA', '127.0.0.1'],
  ])('%s at %s boots without a warning', async (query, host) => {
    const { warnings } = await boot(urlWith(query.replace('CA', ca), host));
    expect(warnings).toEqual([]);
  });

  test.each(['require', 'prefer', 'no-verify'])('sslmode=%s encrypts, and warns', async (mode) => {
    const url = urlWith(`sslmode=${mode}`);
    expect(await isEncrypted(url)).toBe(true);
    expect((await boot(url)).warnings).toEqual([expect.stringMatching(/^DATABASE_URL.*rootcert/)]);
  });

  test.each([
    ['sslmode=verify-full', 'localhost', 'sslrootcert=<file>'],
    ['sslrootcert=system', 'localhost', 'sslrootcert=<file>'],
    ['sslmode=require&sslrootcert=OTHER', 'localhost', 'sslrootcert=<file>'],
    ['sslmode=verify-full&sslrootcert=CA', '127.0.0.1', 'a name that the certificate lists'],
    ['sslmode=disable', 'localhost', 'add sslmode=verify-full'],
    ['sslrootcert=/missing.pem', 'localhost', /^DATABASE_URL.*missing.pem/],
  ])('%s at %s stops the boot, and the error names the fix', async (query, host, fix) => {
    const url = urlWith(query.replace('CA', ca).replace('OTHER', other.ca), host);
    await expect(boot(url)).rejects.toThrow(fix);
    await expect(boot(url, { multiTenant: true })).rejects.toThrow(fix);
  });

  test.each([
    ['database', /\/mortise\?/, '/other?', 'Create that database'],
    ['password', '%3Cpassword%3E', 'wrong', 'Check the user and the password'],
    ['port', /:\d+\//, ':1/', 'correct the host and the port'],
  ])('a wrong %s is refused, and the error names the fix', async (_part, right, wrong, fix) => {
    const url = urlWith('sslmode=require').replace(right, wrong);
    await expect(boot(url, { multiTenant: true })).rejects.toThrow(fix);
  });

  test('a socket needs no host in the URL, and no TLS', async () => {
    const query = `host=${server.directory}&sslmode=require`;
    expect(await isEncrypted(urlWith(query, ''))).toBe(false);
  });

  test('migrate, backup, a job and a cancelled statement work over TLS', async () => {
    const url = urlWith(`sslmode=verify-full&sslrootcert=${ca}`);
    const mortise = (...args) =>
      runCli(args, { cwd: HOST, print() {}, readEnvironment: () => environmentWith(url) });
    const file = join(server.directory, 'tls.backup');
    await mortise('migrate');
    await mortise('backup', file);
    expect(existsSync(file)).toBe(true);

    const Sleep = defineJob('work.sleep', z.object({}), { retries: 0, timeoutSeconds: 2 });
    const failures = [];
    const sleep = () =>
      currentKnex()
        .raw('select pg_sleep(600)')
        .catch(({ message }) => failures.push(message));
    const work = { name: 'work', jobs: [handleJob(Sleep, {}, sleep)] };
    const modules = [join(HOST, '../../modules/background-jobs'), work];
    const { app } = await boot(url, { modules, multiTenant: true });
    await app.run(() => app.get(Jobs).enqueue(Sleep, {}));
    await until(() => expect(failures).toEqual([expect.stringContaining('timeout')]));
    // Closing the connection without cancelling would leave the statement running.
    const sleeping = `select from pg_stat_activity where wait_event = 'PgSleep'`;
    await until(async () => expect(await server.sql(sleeping)).toEqual([]));
  });

  test("sslrootcert=system trusts the machine's CAs", async () => {
    const bare = `import { runHost } from '@mortise/core'; await runHost({ modules: [] });`;
    const environment = { DATABASE_URL: urlWith('sslrootcert=system'), SSL_CERT_FILE: ca };
    const host = new TestHost(['--input-type=module', '-e', bare], environment, HOST);
    onTestFinished(() => host.remove());
    await host.start();
    expect((await fetch(`${host.url}/health/ready`)).status).toBe(200);
    expect(host.output).not.toContain('not verified');
  });

  test('sslmode=require keeps verifying a server whose certificate was trusted once', async () => {
    const trusted = getCACertificates();
    onTestFinished(() => setDefaultCACertificates(trusted));
    setDefaultCACertificates([readFileSync(ca, 'utf8')]);
    const url = urlWith('sslmode=require&application_name=trusting');
    expect(await isEncrypted(url)).toBe(true);
    expect(isUnverified(url)).toBe(false);
    await server.requireTls('other');
    await until(() => expect(isEncrypted(url)).rejects.toThrow('not trusted here'));
  });
});
