import { currentKnex } from '@mortise/db';
import { schemaOf } from '@mortise/db/tooling';
import type { Runtime } from '../../app/runtime.ts';
import { defineContract } from '../../kernel/injection/contract.ts';

const TIMEOUT_MS = 3000;

export interface HealthResult {
  readonly module: string;
  readonly name: string;
  readonly healthy: boolean;
  /** The host is ready without it. */
  readonly optional?: boolean;
}

export interface Health {
  check(): Promise<HealthResult[]>;
}

export const Health = defineContract<Health>('core.health');

/** A check fails by returning false, by throwing or by taking too long. */
export function checkHealth({
  modules,
  database,
  container,
  logger,
}: Runtime): Promise<HealthResult[]> {
  const run = async (module: string, name: string, check: () => unknown): Promise<HealthResult> => {
    const { promise: tooLate, reject } = Promise.withResolvers();
    const timer = setTimeout(reject, TIMEOUT_MS, new Error(`No answer in ${TIMEOUT_MS} ms.`));
    try {
      return {
        module,
        name,
        healthy: (await Promise.race([database.run(check), tooLate])) !== false,
      };
    } catch (err) {
      logger.warn({ err, module, name }, 'A health check failed');
      return { module, name, healthy: false };
    } finally {
      clearTimeout(timer);
    }
  };
  const ping = (schema?: string) => () => currentKnex(schema).raw('select 1');
  return Promise.all([
    run('core', 'database', ping()),
    ...modules.flatMap(({ name: module, definition }) => [
      ...(database.urlOf(schemaOf(module)) === database.urlOf()
        ? []
        : [run(module, 'database', ping(schemaOf(module)))]),
      ...Object.entries(definition.healthChecks ?? {}).map(([name, check]) =>
        run(module, name, () => container.call(check)),
      ),
      ...Object.entries(definition.optionalHealthChecks ?? {}).map(async ([name, check]) => ({
        ...(await run(module, name, () => container.call(check))),
        optional: true,
      })),
    ]),
  ]);
}

export function statusOf(checks: readonly HealthResult[]): 'ok' | 'degraded' | 'failing' {
  const failed = checks.filter(({ healthy }) => !healthy);
  if (failed.length === 0) return 'ok';
  return failed.every(({ optional }) => optional) ? 'degraded' : 'failing';
}
