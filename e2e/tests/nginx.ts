import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';

const env = { PATH: `${process.env.PATH}:/usr/sbin` };
const GUIDE = join(import.meta.dirname, '../../docs/deployment.md');

export const hasNginx = () => spawnSync('nginx', ['-v'], { env }).status === 0;

/** The `server` block of the deployment guide. */
export const documentedServer = () => /```nginx\n(.*?)```/s.exec(readFileSync(GUIDE, 'utf8'))[1];

/** Runs a `server` block of the guide's form on a loopback port. Returns a function that stops it. */
export async function startNginx(server, port, upstream) {
  const directory = mkdtempSync(join(tmpdir(), 'nginx-'));
  chmodSync(directory, 0o755);
  const certificate =
    '-x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout example.key -out example.pem';
  execFileSync('openssl', ['req', ...certificate.split(' ')], { cwd: directory, stdio: 'ignore' });
  const local = server
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replaceAll('/etc/ssl/', `${directory}/`)
    .replaceAll('http://127.0.0.1:3000', upstream);
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(directory, 'nginx.conf'),
    `daemon off; pid nginx.pid; events {} http { access_log off; ${folders.join(' ')} ${local} }`,
  );
  const child = spawn('nginx', ['-p', directory, '-c', 'nginx.conf', '-e', 'error.log'], {
    env,
    stdio: 'inherit',
  });
  await expect(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  }).toPass({ timeout: 20_000 });
  return async () => {
    if (child.kill()) await once(child, 'exit');
    rmSync(directory, { recursive: true, force: true });
  };
}
