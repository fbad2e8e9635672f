import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { BlobServiceClient } from '@azure/storage-blob';
import { freePort } from '@mortise/testing/host';

const BIN = join(import.meta.dirname, 'emulators/node_modules/.bin');

async function start(onStop, command, argsFor, env = {}) {
  const port = await freePort();
  const directory = mkdtempSync(join(tmpdir(), 'emulator-'));
  const child = spawn(process.execPath, [join(BIN, command), ...argsFor(port)], {
    cwd: directory,
    stdio: 'ignore',
    env: { ...process.env, ...env },
  });
  onStop(() => {
    child.kill('SIGKILL');
    rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  });
  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(url).catch(() => false))) {
    if (child.exitCode !== null) throw new Error(`${command} ended with ${child.exitCode}.`);
    await setTimeout(200);
  }
  return url;
}

/** For each store, the environment that selects it. `onStop` registers a clean-up. */
export const storesWith = (onStop) => ({
  disk: async () => ({}),
  S3: async () => ({
    MORTISE_S3_ENDPOINT: await start(onStop, 's3rver', (port) => [
      '-d',
      '.',
      '-a',
      '127.0.0.1',
      '-p',
      port,
      '--configure-bucket',
      'files',
    ]),
    MORTISE_S3_BUCKET: 'files',
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'S3RVER',
  }),
  Azure: async () => {
    const key = randomBytes(32).toString('base64');
    const flags = [
      '--blobHost',
      '127.0.0.1',
      '--disableTelemetry',
      '--skipApiVersionCheck',
      '--inMemoryPersistence',
    ];
    const url = await start(onStop, 'azurite-blob', (port) => [...flags, '--blobPort', port], {
      AZURITE_ACCOUNTS: `tests:${key}`,
    });
    const connection = `DefaultEndpointsProtocol=http;AccountName=tests;AccountKey=${key};BlobEndpoint=${url}/tests;`;
    await BlobServiceClient.fromConnectionString(connection).createContainer('uploads');
    return { MORTISE_AZURE_CONNECTION: connection, MORTISE_AZURE_CONTAINER: 'uploads' };
  },
});
