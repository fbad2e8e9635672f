import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { diagnostic, type LoadedModule, migrationsOf, readConfig } from '@mortise/core/tooling';
import { type Database, DbError } from '@mortise/db';
import {
  type MigrationPlan,
  Migrator,
  startScratchPostgres,
  withImplicitTables,
} from '@mortise/db/tooling';
import { migrationsDirectory, planFor } from '../commands/migration.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { checkIndexes } from './check-indexes.ts';
import type { Finding } from './finding.ts';

const UNPROTECTED = `
  select from pg_class where oid = to_regclass(?) and not (
    relrowsecurity and relforcerowsecurity
    and exists (select from pg_policy where polrelid = pg_class.oid and polname = 'tenant_isolation')
  )`;

export async function checkDatabase(
  workspace: Workspace,
  modules: readonly LoadedModule[],
): Promise<Finding[]> {
  return [
    ...(await compareWithMigrations(modules)),
    ...(await checkOwnDatabase(workspace, modules)),
  ];
}

async function compareWithMigrations(all: readonly LoadedModule[]): Promise<Finding[]> {
  const modules = all.filter(
    (module) => module.tables.length > 0 || existsSync(migrationsDirectory(module)),
  );
  if (modules.length === 0) return [];
  const scratch = await startScratchPostgres();
  const findings = await Promise.all(
    modules.map((module) => checkMigrations(module, scratch.url)),
  ).finally(scratch.stop);
  return findings.flat();
}

async function checkMigrations(module: LoadedModule, scratchUrl: string): Promise<Finding[]> {
  try {
    const plan = await planFor(module, scratchUrl);
    return [...checkDrift(module, plan), ...checkIndexes(module, plan)];
  } catch (error) {
    const { message } = error as Error;
    const file = migrationsDirectory(module);
    return [diagnostic('migration-broken', file, message, 'Correct the migration or the model.')];
  }
}

function checkDrift(module: LoadedModule, { source, unprotected }: MigrationPlan): Finding[] {
  const file = migrationsDirectory(module);
  const fix = `Run mortise migration ${module.name} "<what changed>".`;
  if (unprotected.length > 0) {
    const message = `The migrations leave ${unprotected.join(', ')} without the tenant's row-level security policy.`;
    return [diagnostic('policy-missing', file, message, fix)];
  }
  if (!source) return [];
  const message = `The models of ${module.name} differ from its migrations.`;
  return [diagnostic('model-drift', file, message, fix)];
}

/** Checks the app's database only if it exists, since the doctor must not create it. */
async function checkOwnDatabase(
  workspace: Workspace,
  modules: readonly LoadedModule[],
): Promise<Finding[]> {
  const config = readConfig(workspace.environment);
  if (!config.DATABASE_URL && !existsSync(join(config.MORTISE_DATA_DIR, 'postgres'))) return [];
  try {
    return await workspace.withDatabase(modules, (database) =>
      Array.fromAsync(inspect(database, modules)),
    );
  } catch (error) {
    if (!(error instanceof DbError)) throw error;
    return [
      diagnostic(
        'database-unreachable',
        join(workspace.root, '.env'),
        error.message,
        'Start the database, or correct DATABASE_URL.',
        'warning',
      ),
    ];
  }
}

async function* inspect(
  database: Database,
  modules: readonly LoadedModule[],
): AsyncGenerator<Finding> {
  const sources = migrationsOf(modules);
  const statuses = await new Migrator(database, sources).status();
  for (const [index, { module, pending }] of statuses.entries()) {
    if (pending.length > 0) {
      yield diagnostic(
        'migration-pending',
        sources[index]?.directory ?? '',
        `${module} has not applied ${pending.join(', ')}.`,
        'Run mortise migrate, or start the host.',
        'warning',
      );
      continue;
    }
    const models = modules.find(({ name }) => name === module)?.tables ?? [];
    const tables = models.flatMap(({ table, file }) =>
      withImplicitTables([table]).map((each) => ({ table: each, file })),
    );
    for (const { table, file } of tables) {
      const lacksPolicy = () =>
        database.knex(table.schema).raw(UNPROTECTED, [`"${table.schema}"."${table.name}"`]);
      if (!table.isTenantOwned || (await database.run(lacksPolicy)).rowCount === 0) continue;
      yield diagnostic(
        'policy-missing',
        file,
        `In the database, ${table.fullName} lacks forced row-level security or the tenant's policy.`,
        "Run the policy statements of the table's migration again.",
      );
    }
  }
}
