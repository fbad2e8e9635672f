import { spawn, spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@mortise/db/tooling';
import pg from 'pg';
import { onTestFinished, vi } from 'vitest';

const env = { PATH: `${process.env.PATH}:/usr/sbin` };

export const hasPgBouncer = (): boolean =>
  spawnSync('pgbouncer', ['--version'], { env }).status === 0;

/**
 * Runs PgBouncer in transaction mode in front of a database until the test ends. Returns its URL.
 */
export async function behindPgBouncer(databaseUrl: string, poolSize: number): Promise<string> {
  const target = new URL(databaseUrl);
  const port = await freePort();
  const directory = mkdtempSync(join(tmpdir(), 'pgbouncer-'));
  chmodSync(directory, 0o755);
  const config = [
    '[databases]',
    `* = host=${target.hostname} port=${target.port} user=${target.username} password=${target.password}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    `default_pool_size = ${poolSize}`,
  ];
  writeFileSync(join(directory, 'config.ini'), config.join('\n'));
  const user = process.getuid?.() === 0 ? ['-u', 'nobody'] : [];
  const child = spawn('pgbouncer', [...user, join(directory, 'config.ini')], {
    env,
    stdio: 'ignore',
  });
  onTestFinished(() => {
    child.kill('SIGQUIT');
    rmSync(directory, { recursive: true });
  });
  const url = Object.assign(target, { hostname: '127.0.0.1', port }).href;
  await vi.waitFor(async () => {
    const client = new pg.Client(url);
    await client.connect();
    await client.end();
  }, 30_000);
  return url;
}
