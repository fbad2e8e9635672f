import { z } from 'zod';
import { defineContract } from '../injection/contract.ts';
import { type Environment, parseEnvironment } from './environment.ts';

/** Longer than load balancers idle, or they would send a request into a connection that is closing. */
export const KEEP_ALIVE_SECONDS = 75;

// Not every form that PostgreSQL takes is a URL to JavaScript, so the data layer reads the rest.
export const postgresUrl = z
  .string()
  .trim()
  .regex(/^postgres(ql)?:\/\//)
  .optional()
  .describe('a URL such as postgres://user:password@host:5432/database');

const text = z.string().trim();

const Variables = z.object({
  PORT: z.int().min(0).max(65_535).default(3000).describe('a whole number from 0 to 65535'),
  HOST: text.default('127.0.0.1'),
  DATABASE_URL: postgresUrl,
  LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'])
    .default('info')
    .describe('debug, info, warn, error or silent'),
  MORTISE_APP_NAME: text.default('Mortise'),
  MORTISE_DATA_DIR: text.default('.mortise'),
  MORTISE_LANGUAGE: text.default('en'),
  MORTISE_MIGRATE: z.boolean().default(true).describe('true or false'),
  MORTISE_MULTI_TENANT: z.boolean().default(false).describe('true or false'),
  MORTISE_POOL_SIZE: z.int().min(1).max(1000).default(10).describe('a whole number from 1 to 1000'),
  MORTISE_PUBLIC_URL: z
    .url({ protocol: /^https?$/ })
    .refine((url) => /^(\/[\w.~-]+)*\/*$/.test(URL.parse(url)?.pathname ?? '') && !/[?#]/.test(url))
    .optional()
    .describe('a URL such as https://app.example.com or https://example.com/app'),
  MORTISE_CORS_ORIGINS: z
    .string()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .refine((origins) =>
      origins.every((origin) => /^https?:\/\/[^/*?#]+\/?$/i.test(origin) && URL.canParse(origin)),
    )
    .transform((origins) => origins.map((origin) => new URL(origin).origin))
    .optional()
    .describe(
      'a list such as https://one.example.com,https://two.example.com, with no path and no *',
    ),
  MORTISE_KEEP_ALIVE_SECONDS: z
    .int()
    .min(1)
    .max(3600)
    .default(KEEP_ALIVE_SECONDS)
    .describe('a whole number from 1 to 3600'),
  MORTISE_TRUSTED_PROXIES: z
    .int()
    .min(0)
    .default(0)
    .describe('the number of proxies in front of the host'),
  MORTISE_ROLE: z.enum(['web', 'worker', 'both']).default('both').describe('web, worker or both'),
  MORTISE_SECRET: z.string().min(32).optional().describe('at least 32 random characters'),
  MORTISE_METRICS_TOKEN: text.min(16).optional().describe('at least 16 random characters'),
  MORTISE_DEV: z.boolean().default(false).describe('true or false'),
});

export interface Config {
  readonly appName: string;
  readonly multiTenant: boolean;
  readonly runsJobs: boolean;
  readonly dataDir: string;
  /** Where users reach the app, without a closing slash. Links in mail start with it. */
  readonly publicUrl: string;
  /** Reads a module's own variables. A bad value stops the boot with one line. */
  read<Schema extends z.ZodObject>(schema: Schema): z.output<Schema>;
}

export const Config = defineContract<Config>('core.config');

export type HostConfig = z.output<typeof Variables> & { readonly environment: Environment };

export function readConfig(environment: Environment): HostConfig {
  return { ...parseEnvironment(Variables, environment), environment };
}
