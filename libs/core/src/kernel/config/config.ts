import { DEFAULT_TENANT } from '@mortise/db';
import { z } from 'zod';
import { defineContract } from '../injection/contract.ts';
import { type Environment, parseEnvironment } from './environment.ts';

/** Above the idle timeout of load balancers, which would otherwise reuse a closing connection. */
export const KEEP_ALIVE_SECONDS = 75;

// Not every form that PostgreSQL takes is a URL to JavaScript, so the data layer reads the rest.
export const postgresUrl = z
  .string()
  .trim()
  .regex(/^postgres(ql)?:\/\//)
  .optional()
  .describe('a URL such as postgres://user:password@host:5432/database');

const text = z.string().trim();
const baseUrl = z
  .url({ protocol: /^https?$/ })
  .refine((url) => /^(\/[\w.~-]+)*\/*$/.test(URL.parse(url)?.pathname ?? '') && !/[?#]/.test(url));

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
  MORTISE_PUBLIC_URL: baseUrl
    .optional()
    .describe('a URL such as https://app.example.com or https://example.com/app'),
  MORTISE_ASSET_URL: baseUrl
    .refine((url) => /^https?:\/\/[\w.:-]+(\/|$)/i.test(url))
    .transform((url) => new URL(url).href.replace(/\/+$/, ''))
    .optional()
    .describe('a URL such as https://cdn.example.com'),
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

/** The host's configuration, as far as modules need it. */
export interface Config {
  /** `MORTISE_APP_NAME`, which page titles and mail show. */
  readonly appName: string;
  /** Whether `MORTISE_MULTI_TENANT` is on. */
  readonly multiTenant: boolean;
  /** False on a host whose `MORTISE_ROLE` is `web`. */
  readonly runsJobs: boolean;
  /** The absolute path of `MORTISE_DATA_DIR`. */
  readonly dataDir: string;
  /** The URL at which users reach the app, without a trailing slash. Links in mail start with it. */
  readonly publicUrl: string;
  /**
   * Parses a module's own environment variables, one for each key of the schema. A blank variable
   * counts as unset. Call it in a provider, so that a bad value stops the boot.
   *
   * @throws An error that names each invalid variable, and never its value.
   * @example
   * ```ts
   * import { Config, using } from '@mortise/core';
   * import { z } from 'zod';
   *
   * const Variables = z.object({ RATES_URL: z.url(), RATES_TIMEOUT: z.int().default(5) });
   *
   * export const ratesUrl = using({ config: Config }, ({ config }) => config.read(Variables).RATES_URL);
   * ```
   */
  read<Schema extends z.ZodObject>(schema: Schema): z.output<Schema>;
}

/** Injects the host's configuration. Every app has it. */
export const Config = defineContract<Config>('core.config');

export type HostConfig = z.output<typeof Variables> & { readonly environment: Environment };

export function readConfig(environment: Environment): HostConfig {
  return { ...parseEnvironment(Variables, environment), environment };
}

/** The tenant of work that names none: the default one, or none while tenancy is on. */
export function defaultTenantIdOf(config: HostConfig): string | undefined {
  return config.MORTISE_MULTI_TENANT ? undefined : DEFAULT_TENANT;
}
