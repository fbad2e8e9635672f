import { defineContract } from '../../kernel/injection/contract.ts';

/** The outcome of one health check. */
export interface HealthResult {
  /** The module that declares the check, or `core` for the main database. */
  readonly module: string;
  /** The check's name within its module. */
  readonly name: string;
  /** False if the check returned false, threw or took more than 3 seconds. */
  readonly healthy: boolean;
  /** The host is ready even while this check fails. */
  readonly optional?: boolean;
}

/** The health checks behind `/health/ready`. */
export interface Health {
  /** Runs all checks at once: those of the databases and of the modules. A failure is no throw. */
  check(): Promise<HealthResult[]>;
}

/** Injects the health checks. Every app has it. */
export const Health = defineContract<Health>('core.health');

export function statusOf(results: readonly HealthResult[]): 'ok' | 'degraded' | 'failing' {
  const failed = results.filter(({ healthy }) => !healthy);
  if (failed.length === 0) return 'ok';
  return failed.every(({ optional }) => optional) ? 'degraded' : 'failing';
}
