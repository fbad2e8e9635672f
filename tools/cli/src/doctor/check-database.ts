import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { diagnostic, type LoadedModule, migrationsOf, readConfig } from '@mortise/core/tooling';
import { type Database, DbError } from '@mortise/db';
import { Migrator, startScratchPostgres } from '@mortise/db/tooling';
import { migrationsDirectory, planFor } from '../commands/migration.ts';
import type { Workspace } from '../workspace/workspace.ts';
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
  const findings = modules.map(async (module): Promise<Finding[]> => {
    const [file, fix] = [
      migrationsDirectory(module),
      `Run mortise migration ${module.name} "<what changed>".`,
    ];
    try {
      const { source, unprotected } = await planFor(module, scratch.url);
      if (unprotected.length > 0)
        return [
          diagnostic(
            'policy-missing',
            file,
            `The migrations leave ${unprotected.join(', ')} without the tenant policy.`,
            fix,
          ),
        ];
      return source
        ? [
            diagnostic(
              'model-drift',
              file,
              `The models of ${module.name} differ from its migrations.`,
              fix,
            ),
          ]
        : [];
    } catch (error) {
      return [
        diagnostic(
          'migration-broken',
          file,
          (error as Error).message,
          'Correct the migration or the model.',
        ),
      ];
    }
  });
  return (await Promise.all(findings).finally(scratch.stop)).flat();
}

/** Only a database that exists is looked at; the doctor makes none. */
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
  for (const [index, { module, pending }] of (
    await new Migrator(database, sources).status()
  ).entries()) {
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
    for (const { table, file } of modules.find(({ name }) => name === module)?.tables ?? []) {
      const lacksPolicy = () =>
        database.knex(table.schema).raw(UNPROTECTED, [`"${table.schema}"."${table.name}"`]);
      if (!table.isTenantOwned || (await database.run(lacksPolicy)).rowCount === 0) continue;
      yield diagnostic(
        'policy-missing',
        file,
        `In the database, ${table.fullName} has lost its forced tenant policy.`,
        "Run the policy statements of the table's migration again.",
      );
    }
  }
}
