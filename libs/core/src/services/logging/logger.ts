import { currentTenantId } from '@mortise/db';
import { type DestinationStream, type Logger as Pino, pino } from 'pino';
import type { HostConfig } from '../../kernel/config/config.ts';
import { defineContract } from '../../kernel/injection/contract.ts';
import { currentCaller } from '../access/caller.ts';

/** A pino logger. Each line carries the request's id, user and the tenant in scope. */
export type Logger = Pick<Pino, 'debug' | 'info' | 'warn' | 'error' | 'child'>;
export const Logger = defineContract<Logger>('core.logger');

export async function createLogger(
  config: HostConfig,
  destination?: DestinationStream,
): Promise<Logger> {
  const isForPeople = !destination && (process.stdout.isTTY || config.MORTISE_DEV);
  const stream = isForPeople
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
  // PostgreSQL repeats the values of a refused row in these.
  const redact = { paths: ['err.detail', 'err.where'], remove: true };
  const logger: Logger = pino<never>({ level: config.LOG_LEVEL, mixin, redact }, stream);
  return logger;
}
