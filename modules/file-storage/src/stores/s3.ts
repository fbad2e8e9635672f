import { Readable } from 'node:stream';
import { DeleteObjectCommand, GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import type { BlobStore } from '../contracts.ts';
import type { StoreVariables } from './choose-store.ts';

export function s3Store(variables: StoreVariables): BlobStore {
  const {
    MORTISE_S3_BUCKET: Bucket,
    MORTISE_S3_ENDPOINT: endpoint,
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
  } = variables;
  const client = new S3Client({
    region: variables.AWS_REGION,
    credentials: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined,
    // Servers other than Amazon's tend to know neither bucket hostnames nor the newer checksums.
    ...(endpoint && {
      endpoint,
      forcePathStyle: true,
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
    }),
  });
  return {
    async put(Key, content) {
      await new Upload({
        client,
        queueSize: 2,
        params: { Bucket, Key, Body: Readable.from(content, { objectMode: false }) },
      }).done();
    },
    async get(Key, range) {
      const { Body } = await client.send(
        new GetObjectCommand({ Bucket, Key, Range: range && `bytes=${range.start}-${range.end}` }),
      );
      return Body as Readable;
    },
    async delete(Key) {
      await client.send(new DeleteObjectCommand({ Bucket, Key }));
    },
  };
}
