import { execFileSync } from 'node:child_process';
import { chownSync, globSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { freePort } from '@mortise/db/tooling';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { createCertificates } from './certificates.ts';

const [initdb] = globSync('/usr/lib/postgresql/*/bin/initdb');

export const hasSystemPostgres = () => !!initdb;

/** Runs Debian's PostgreSQL until the test ends. Unlike the embedded one, it has `pg_dump`. */
export async function startSystemPostgres({ onEnd = onTestFinished } = {}) {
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
  const options = `-p ${port} -h 127.0.0.1 -k ${directory} -F`;
  run('pg_ctl', '-D', 'data', '-l', 'log', '-o', options, 'start');
  onEnd(() => {
    run('pg_ctl', '-D', 'data', '-m', 'immediate', 'stop');
    rmSync(directory, { recursive: true });
  });

  const sql = async (statement, user = 'postgres') => {
    const client = new pg.Client({ host: directory, port, user, database: 'postgres' });
    await client.connect();
    return (await client.query(statement).finally(() => client.end())).rows;
  };
  await sql('create role app login');
  return {
    path,
    port,
    /** Also contains the Unix socket. */
    directory,
    sql,
    createCertificates: (name) => createCertificates(directory, name, account),
    /** From now on, TCP connections need TLS and a password, with the certificate of that name. */
    async requireTls(name) {
      const rules = 'local all all trust\nhostssl all all 127.0.0.1/32 scram-sha-256\n';
      writeFileSync(join(directory, 'data/pg_hba.conf'), rules);
      await sql(`alter system set ssl_cert_file = '../${name}-server.pem'`);
      await sql(`alter system set ssl_key_file = '../${name}-server.key'`);
      await sql('alter system set ssl = on');
      run('pg_ctl', '-D', 'data', '-l', 'log', 'restart');
    },
    /** Owned by a role that row-level security confines. */
    async createDatabase(name) {
      await sql(`create database ${name} owner app`);
      return `postgres://app@127.0.0.1:${port}/${name}`;
    },
  };
}
