// Runs before anything is installed, on whatever Node the machine has, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

// An argument names another folder to install in, which has its own lockfile.
process.chdir(process.argv[2] ?? '.');

const STAMP = 'node_modules/.installed-lockfile';
const lockfileHash = () =>
  createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockfileHash()) {
  console.log('Installing dependencies…');
  const { status } = spawnSync('npm install --include=dev', { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(STAMP, lockfileHash());
}
