import { parseEnvironment } from '@mortise/core/tooling';
import { startTestApp } from '@mortise/testing';
import { expect, test } from 'vitest';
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
])('half a configuration is refused: %s', (message, environment) => {
  const config = { read: (schema) => parseEnvironment(schema, environment) };
  expect(() => chooseStore({ config })).toThrow(message);
});
