import { currentKnex, holdLock, unitOfWork, withTenant } from '@mortise/db';
import type { Container } from '../../kernel/injection/container.ts';
import type { Using } from '../../kernel/injection/provider.ts';
import { asCaller, NO_GRANTS } from '../access/caller.ts';
import type { Seeders } from './seeders.ts';

const TABLE = 'mortise.seeder_run';
/** In place of a tenant's id, which is never blank. */
const WHOLE_DATABASE = '';

export interface NamedSeeder {
  readonly module: string;
  readonly name: string;
  readonly task: Using;
}

type Run = Pick<NamedSeeder, 'module' | 'name'>;

/** Runs seeders once, and records each in the transaction of its writes. */
export class SeederRunner implements Seeders {
  readonly #container: Container;
  readonly #tenantSeeders: readonly NamedSeeder[];

  constructor(container: Container, tenantSeeders: readonly NamedSeeder[]) {
    this.#container = container;
    this.#tenantSeeders = tenantSeeders;
  }

  seedDatabase(seeders: readonly NamedSeeder[]): Promise<void> {
    return this.#runOnce(seeders, WHOLE_DATABASE);
  }

  seedTenant(tenantId: string): Promise<void> {
    return withTenant(tenantId, () => this.#runOnce(this.#tenantSeeders, tenantId));
  }

  /** Those that lack a seeder, in one query, so that a boot does not visit every tenant. */
  async findUnseeded(tenantIds: readonly string[]): Promise<string[]> {
    const keys = this.#tenantSeeders.map(({ module, name }) => [module, name]);
    const seeded: string[] = await currentKnex()(TABLE)
      .whereIn(['module', 'name'], keys)
      .groupBy('tenant')
      .havingRaw('count(*) = ?', [keys.length])
      .pluck('tenant');
    return [...new Set(tenantIds).difference(new Set(seeded))];
  }

  async #runOnce(seeders: readonly NamedSeeder[], tenantId: string): Promise<void> {
    if (seeders.length === 0) return;
    const tenant = tenantId === WHOLE_DATABASE ? undefined : { id: tenantId, name: tenantId };
    const work = async () => {
      // Another host waits here, and then finds the records, or none if this one has crashed.
      await holdLock(`${TABLE} ${tenantId}`);
      const runs: Run[] = await currentKnex()(TABLE).where({ tenant: tenantId });
      for (const seeder of seeders) {
        const hasRun = runs.some((run) => run.module === seeder.module && run.name === seeder.name);
        if (!hasRun) await this.#run(seeder, tenantId);
      }
    };
    // As nobody, so that the data is the same at a boot and for whoever creates a tenant.
    await asCaller({ tenant, grants: NO_GRANTS }, () => unitOfWork(work));
  }

  async #run({ module, name, task }: NamedSeeder, tenant: string): Promise<void> {
    try {
      await this.#container.call(task);
      // Last, so that postponed writes fail here, and a module's own database commits first.
      await currentKnex()(TABLE).insert({ tenant, module, name });
    } catch (cause) {
      const target = tenant === WHOLE_DATABASE ? 'the database' : `the tenant "${tenant}"`;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(
        `The seeder "${name}" of ${module} failed for ${target}. Nothing of it was saved, ` +
          `so correct it and try again. The cause: ${reason}`,
        { cause },
      );
    }
  }
}
