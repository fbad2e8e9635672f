import type { Config } from '@mortise/core';
import { SetupError } from '@mortise/core/tooling';
import { z } from 'zod';

const text = z.string().trim().optional();

const Variables = z.object({
  MORTISE_FILES_DIR: text,
  MORTISE_FILES_TIMEOUT_SECONDS: z
    .int()
    .min(1)
    .max(600)
    .default(20)
    .describe('a whole number from 1 to 600'),
  MORTISE_S3_BUCKET: z
    .string()
    .trim()
    .refine((bucket) => !bucket.includes('://'))
    .optional()
    .describe("the bucket's name alone, such as my-files"),
  MORTISE_S3_ENDPOINT: z
    .url({ protocol: /^https?$/ })
    .optional()
    .describe('a URL such as https://s3.example.com'),
  MORTISE_AZURE_CONNECTION: z
    .string()
    .trim()
    .refine(isConnectionString)
    .optional()
    .describe(
      "the storage account's whole connection string, with AccountName and AccountKey, or with BlobEndpoint and SharedAccessSignature",
    ),
  MORTISE_AZURE_CONTAINER: text,
  AWS_REGION: z.string().trim().default('us-east-1'),
  AWS_ACCESS_KEY_ID: text,
  AWS_SECRET_ACCESS_KEY: text,
  AWS_SESSION_TOKEN: text,
});
export type StoreVariables = z.output<typeof Variables>;

/** Refuses an incomplete configuration, which would quietly put the files on the local disk. */
export function readVariables(config: Pick<Config, 'read'>): StoreVariables {
  const variables = config.read(Variables);
  const needs = (given: keyof StoreVariables, needed: keyof StoreVariables) => {
    if (variables[given] && !variables[needed])
      throw new SetupError(`${given} is set, but ${needed} is not. Set both, or neither.`);
  };
  if (variables.MORTISE_S3_BUCKET) {
    needs('AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY');
    needs('AWS_SECRET_ACCESS_KEY', 'AWS_ACCESS_KEY_ID');
  } else if (!variables.MORTISE_AZURE_CONNECTION) {
    needs('MORTISE_S3_ENDPOINT', 'MORTISE_S3_BUCKET');
    needs('MORTISE_AZURE_CONTAINER', 'MORTISE_AZURE_CONNECTION');
  }
  return variables;
}

function isConnectionString(connection: string): boolean {
  const has = (key: string) => new RegExp(`(^|;)\\s*${key}=[^;]`).test(connection);
  if (has('UseDevelopmentStorage')) return true;
  if (has('SharedAccessSignature')) return has('BlobEndpoint');
  const hasEndpoint = has('BlobEndpoint') || (has('AccountName') && has('EndpointSuffix'));
  return has('DefaultEndpointsProtocol') && has('AccountKey') && hasEndpoint;
}
