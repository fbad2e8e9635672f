import { randomUUID } from 'node:crypto';
import { Config } from '@mortise/core';
import { entitiesOf, type LoadedModule, routesOf } from '@mortise/core/tooling';
import { DEFAULT_TENANT } from '@mortise/db';
import { findTable, type Table } from '@mortise/db/tooling';
import type { TestApp } from '../test-app.ts';
import { probeQueries } from './query-probes.ts';
import { probeRoute } from './route-probes.ts';
import { parentsOf, SampleSet } from './sample-set.ts';

/** Stores rows of one user, and tries to get at them as others from whom the policies hide them. */
export async function findPolicyHoles(app: TestApp): Promise<string[]> {
  const models = app.modules.flatMap(({ tables }) => tables);
  const guarded = models.map(({ table }) => table).filter((table) => isGuarded(table));
  if (guarded.length === 0) return [];
  const tenant = app.get(Config).multiTenant ? 'policy-tenant' : DEFAULT_TENANT;
  const samples = new SampleSet(app, tenant);
  const holes: string[] = [];
  try {
    await samples.store(guarded);
    for (const secret of await samples.secretsFrom({ tenant })) {
      const { table } = secret.sample;
      if (!secret.isRow || !table.policy) continue;
      for (const { model } of models.filter((each) => each.table.fullName === table.fullName))
        holes.push(...(await app.runAs({ tenant }, () => probeQueries(model, secret))));
    }
    for (const module of app.modules.filter(servesGuardedRows)) {
      const tables = module.tables.map(({ table }) => table);
      // A stream may never end.
      for (const route of routesOf(module).filter(({ endpoint }) => !endpoint.streams)) {
        const permissions = [route.endpoint.permission ?? []].flat();
        const persona = { id: randomUUID(), tenant, permissions, platformPermissions: permissions };
        const secrets = await samples.secretsFrom(persona);
        const client = app.user(persona);
        holes.push(...(await probeRoute({ route, tables, client, samples, secrets })));
        if (route.method === 'GET' || (await samples.changed()).length === 0) continue;
        await samples.remove();
        await samples.store(guarded);
      }
    }
  } finally {
    await samples.remove();
  }
  return holes;
}

/** Whether it has a policy, or belongs to a table that has. */
function isGuarded(table: Table, visited: readonly Table[] = []): boolean {
  if (table.policy) return true;
  if (visited.includes(table)) return false;
  return parentsOf(table).some((parent) => isGuarded(parent, [...visited, table]));
}

function servesGuardedRows(module: LoadedModule): boolean {
  return (
    module.tables.some(({ table }) => table.policy) ||
    entitiesOf(module).some(({ name }) => findTable(name)?.policy)
  );
}
