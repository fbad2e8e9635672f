import { execFileSync } from 'node:child_process';
import { chownSync, globSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { freePort } from '@mortise/db/tooling';
import pg from 'pg';
import { onTestFinished } from 'vitest';

const [initdb] = globSync('/usr/lib/postgresql/*/bin/initdb');

export const hasSystemPostgres = () => !!initdb;

/** Debian's PostgreSQL, which unlike the embedded one has `pg_dump`, until the test ends. */
export async function startSystemPostgres() {
  const directory = mkdtempSync(join(tmpdir(), 'system-postgres-'));
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const account = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : undefined;
  if (account) chownSync(directory, account.uid, account.gid);
  const path = `${dirname(initdb)}:${process.env.PATH}`;
  const run = (program, ...args) =>
    execFileSync(program, args, {
      ...account,
      cwd: directory,
      env: { PATH: path },
      stdio: 'ignore',
    });

  const port = await freePort();
  run('initdb', '-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync');
  run('pg_ctl', '-D', 'data', '-l', 'log', '-o', `-p ${port} -h 127.0.0.1 -k '' -F`, 'start');
  onTestFinished(() => {
    run('pg_ctl', '-D', 'data', '-m', 'immediate', 'stop');
    rmSync(directory, { recursive: true });
  });

  const asSuperuser = async (statement) => {
    const client = new pg.Client(`postgres://postgres@127.0.0.1:${port}`);
    await client.connect();
    await client.query(statement).finally(() => client.end());
  };
  await asSuperuser('create role app login');
  return {
    path,
    /** Owned by a role that row-level security confines. */
    async createDatabase(name) {
      await asSuperuser(`create database ${name} owner app`);
      return `postgres://app@127.0.0.1:${port}/${name}`;
    },
  };
}
