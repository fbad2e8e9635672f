import { currentTenantId } from '@mortise/db';
import { type DestinationStream, type Logger as Pino, pino } from 'pino';
import type { HostConfig } from '../../kernel/config/config.ts';
import { defineContract } from '../../kernel/injection/contract.ts';
import { currentCaller } from '../access/caller.ts';

/** A pino logger. Each line carries the request's id, user and the tenant in scope. */
export type Logger = Pick<Pino, 'debug' | 'info' | 'warn' | 'error' | 'child'>;

/**
 * Injects the app's logger. Every app has it.
 *
 * @example
 * ```ts
 * import { Logger, using } from '@mortise/core';
 *
 * export const onStart = using({ log: Logger }, ({ log }) => log.info({ version: 2 }, 'Started'));
 * ```
 */
export const Logger = defineContract<Logger>('core.logger');

export async function createLogger(
  config: Pick<HostConfig, 'LOG_LEVEL' | 'MORTISE_DEV'>,
  destination?: DestinationStream,
): Promise<Logger> {
  const isPretty = !destination && (process.stdout.isTTY || config.MORTISE_DEV);
  const stream = isPretty
    ? (await import('pino-pretty')).default({
        sync: true,
        singleLine: true,
        ignore: 'pid,hostname',
      })
    : destination;
  const mixin = () => {
    const caller = currentCaller();
    return {
      requestId: caller?.requestId,
      userId: caller?.identity?.user.id,
      tenantId: currentTenantId(),
    };
  };
  // PostgreSQL repeats the values of a rejected row in these.
  const redact = { paths: ['err.detail', 'err.where'], remove: true };
  const logger: Logger = pino<never>({ level: config.LOG_LEVEL, mixin, redact }, stream);
  return logger;
}

/** Writes each line to the replacement if there is one by then, and else to the built-in logger. */
export function forwardingLogger(builtIn: Logger, replacement: () => Logger | undefined): Logger {
  const forward = <Method extends keyof Logger>(method: Method) =>
    ((...args: unknown[]) => {
      const replaced = replacement();
      // A test double may have only some of the methods.
      const target = replaced?.[method] ? replaced : builtIn;
      return Reflect.apply(target[method], target, args);
    }) as Logger[Method];
  return {
    debug: forward('debug'),
    info: forward('info'),
    warn: forward('warn'),
    error: forward('error'),
    child: forward('child'),
  };
}
