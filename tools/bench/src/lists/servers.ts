import { execFileSync } from 'node:child_process';
import { chownSync, globSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { freePort, startScratchPostgres } from '@mortise/db/tooling';

export interface Server {
  readonly superuserUrl: string;
  stop(): Promise<void>;
}

/** Starts the embedded PostgreSQL, and then each that Debian's packages have installed. */
export function serverStarters(): (() => Promise<Server>)[] {
  const installed = globSync('/usr/lib/postgresql/*/bin/initdb').map(dirname);
  return [startScratchPostgres, ...installed.map((binaries) => () => startInstalled(binaries))];
}

async function startInstalled(binaries: string): Promise<Server> {
  const cwd = mkdtempSync(join(tmpdir(), 'bench-postgres-'));
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
  // PostgreSQL refuses to run as root.
  const account = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (account) chownSync(cwd, account.uid, account.gid);
  const run = (program: string, ...args: string[]) =>
    execFileSync(join(binaries, program), ['-D', 'data', ...args], {
      ...account,
      cwd,
      stdio: 'ignore',
    });
  const port = await freePort();
  run('initdb', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync');
  run(
    'pg_ctl',
    '-l',
    'log',
    '-o',
    `-p ${port} -h 127.0.0.1 -k ${cwd} -F -c full_page_writes=off`,
    'start',
  );
  return {
    superuserUrl: `postgres://postgres@127.0.0.1:${port}/postgres`,
    async stop() {
      run('pg_ctl', '-m', 'immediate', 'stop');
      rmSync(cwd, { recursive: true });
    },
  };
}
