import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { parseEnvironment } from '@mortise/core/tooling';
import { startTestApp } from '@mortise/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hidePackage } from '../../../tools/testing/src/hide-package.ts';
import { chooseStore } from '../src/stores/choose-store.ts';

const ENDPOINT = 'http://127.0.0.1:9';
const S3 = {
  MORTISE_S3_BUCKET: 'files',
  MORTISE_S3_ENDPOINT: ENDPOINT,
  AWS_ACCESS_KEY_ID: 'dummy',
  AWS_SECRET_ACCESS_KEY: 'dummy',
};
const AZURE = { MORTISE_AZURE_CONNECTION: `BlobEndpoint=${ENDPOINT}/a;SharedAccessSignature=sv=1` };

test.each([
  ['@aws-sdk/lib-storage', S3, '@aws-sdk/client-s3 @aws-sdk/lib-storage'],
  ['@azure/storage-blob', AZURE, '@azure/storage-blob'],
])('without %s, the boot says what to install', async (name, environment, packages) => {
  hidePackage(name);
  await expect(startTestApp(import.meta.dirname, { environment })).rejects.toMatchObject({
    name: 'SetupError',
    message: expect.stringContaining(`npm install ${packages} --workspace apps/host`),
  });
});

test.each([
  ['but MORTISE_S3_BUCKET is not', { ...S3, MORTISE_S3_BUCKET: '' }],
  ['but AWS_SECRET_ACCESS_KEY is not', { ...S3, AWS_SECRET_ACCESS_KEY: '' }],
  ['but AWS_ACCESS_KEY_ID is not', { ...S3, AWS_ACCESS_KEY_ID: '' }],
  ["MORTISE_S3_BUCKET must be the bucket's name", { ...S3, MORTISE_S3_BUCKET: 's3://files' }],
  ['MORTISE_S3_ENDPOINT must be a URL', { ...S3, MORTISE_S3_ENDPOINT: 'localhost:9' }],
  ['but MORTISE_AZURE_CONNECTION is not', { MORTISE_AZURE_CONTAINER: 'files' }],
  ['whole connection string', { MORTISE_AZURE_CONNECTION: 'DefaultEndpointsProtocol=https' }],
])('an incomplete configuration is refused: %s', (message, environment) => {
  const config = { read: (schema) => parseEnvironment(schema, environment) };
  expect(() => chooseStore({ config })).toThrow(message);
});

test('S3 gets the session token, and an interrupted download is logged', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const environment = {
    ...S3,
    MORTISE_S3_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
    AWS_SESSION_TOKEN: 'temporary',
  };
  const logger = { error: vi.fn() };
  const config = { read: (schema) => parseEnvironment(schema, environment) };
  const opening = chooseStore({ config, logger }).get(crypto.randomUUID());
  const [request, response] = await once(server, 'request');
  expect(request.headers['x-amz-security-token']).toBe('temporary');
  response.writeHead(200, { 'content-length': 10 }).write('half');
  const content = await opening;
  response.destroy();
  await expect(buffer(content)).rejects.toMatchObject({ status: 503 });
  expect(logger.error).toHaveBeenCalledOnce();
});
