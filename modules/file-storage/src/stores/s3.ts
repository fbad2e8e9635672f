import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import type { StoreDriver } from './bounded-store.ts';
import type { StoreVariables } from './variables.ts';

const CLEAN_UP_MS = 5000;
/**
 * No socket limit: with the SDK's 50, that many slow readers would block all other requests. Idle
 * sockets close soon, so that an outage leaves no dead ones behind.
 */
const AGENT = { keepAlive: true, timeout: 4000 };

export function s3Store(variables: StoreVariables): StoreDriver {
  const {
    MORTISE_S3_BUCKET: Bucket,
    MORTISE_S3_ENDPOINT: endpoint,
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_SESSION_TOKEN: sessionToken,
  } = variables;
  const client = new S3Client({
    region: variables.AWS_REGION,
    credentials:
      accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : undefined,
    requestHandler: { httpAgent: new HttpAgent(AGENT), httpsAgent: new HttpsAgent(AGENT) },
    // Servers other than Amazon's tend to know neither bucket hostnames nor the newer checksums.
    ...(endpoint && {
      endpoint,
      forcePathStyle: true,
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
    }),
  });
  return {
    async put(Key, content, signal) {
      await new Upload({
        client: abortable(client, signal),
        queueSize: 2,
        params: { Bucket, Key, Body: Readable.from(content, { objectMode: false }) },
      }).done();
    },
    async get(Key, range, abortSignal) {
      const { Body } = await client.send(
        new GetObjectCommand({ Bucket, Key, Range: range && `bytes=${range.start}-${range.end}` }),
        { abortSignal },
      );
      return Body as Readable;
    },
    async delete(Key, abortSignal) {
      await client.send(new DeleteObjectCommand({ Bucket, Key }), { abortSignal });
    },
  };
}

/** `Upload.abort()` leaves in-flight requests open. */
function abortable(client: S3Client, signal: AbortSignal): S3Client {
  const send = (command: Parameters<S3Client['send']>[0]) => {
    const cleansUp = command instanceof AbortMultipartUploadCommand;
    return client.send(command, {
      abortSignal: cleansUp ? AbortSignal.timeout(CLEAN_UP_MS) : signal,
    });
  };
  return Object.assign(Object.create(client), { send });
}
