import { currentKnex, type Database } from '@mortise/db';
import { schemaOf } from '@mortise/db/tooling';
import type { Container } from '../../kernel/injection/container.ts';
import type { Using } from '../../kernel/injection/provider.ts';
import type { Logger } from '../logging/logger.ts';
import type { Health, HealthResult } from './health.ts';

const TIMEOUT_MS = 3000;

/** What one module declares. */
export interface ModuleHealthChecks {
  readonly name: string;
  readonly healthChecks?: Readonly<Record<string, Using>>;
  readonly optionalHealthChecks?: Readonly<Record<string, Using>>;
}

interface Dependencies {
  readonly container: Container;
  readonly database: Database;
  readonly logger: Logger;
}

export function createHealthChecker(
  modules: readonly ModuleHealthChecks[],
  { container, database, logger }: Dependencies,
): Health {
  const run = async (module: string, name: string, check: () => unknown): Promise<HealthResult> => {
    const { promise: timeout, reject } = Promise.withResolvers();
    const timer = setTimeout(reject, TIMEOUT_MS, new Error(`Timed out after ${TIMEOUT_MS} ms.`));
    try {
      const result = await Promise.race([database.run(check), timeout]);
      return { module, name, healthy: result !== false };
    } catch (err) {
      logger.warn({ err, module, name }, 'A health check failed');
      return { module, name, healthy: false };
    } finally {
      clearTimeout(timer);
    }
  };

  const ping = (module: string, schema?: string) =>
    run(module, 'database', () => currentKnex(schema).raw('select 1'));

  const checkModule = (module: ModuleHealthChecks): Promise<HealthResult>[] => {
    const runAll = (checks: Readonly<Record<string, Using>> = {}) =>
      Object.entries(checks).map(([name, check]) =>
        run(module.name, name, () => container.call(check)),
      );
    const schema = schemaOf(module.name);
    const hasOwnDatabase = database.urlOf(schema) !== database.urlOf();
    return [
      ...(hasOwnDatabase ? [ping(module.name, schema)] : []),
      ...runAll(module.healthChecks),
      ...runAll(module.optionalHealthChecks).map(async (result) => ({
        ...(await result),
        optional: true,
      })),
    ];
  };

  return { check: () => Promise.all([ping('core'), ...modules.flatMap(checkModule)]) };
}
