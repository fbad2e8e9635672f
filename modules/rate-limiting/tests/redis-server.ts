import { spawn, spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { freePort } from '@mortise/testing/host';
import { onTestFinished, vi } from 'vitest';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** Starts a Redis server that runs until the test ends. Returns its URL. */
export async function startRedis() {
  const port = await freePort();
  const args = ['--port', port, '--bind', '127.0.0.1', '--save', ''];
  const server = spawn('redis-server', args, { cwd: tmpdir() });
  onTestFinished(() => void server.kill());
  await vi.waitUntil(() => /Ready to accept/.test(server.stdout.read() ?? ''), 30_000);
  return `redis://127.0.0.1:${port}`;
}
