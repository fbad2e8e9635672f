import { resolve } from 'node:path';
import { type Config, createApp } from '@mortise/core';
import {
  type LoadedModule,
  migrationsOf,
  parseEnvironment,
  readConfig,
  SetupError,
} from '@mortise/core/tooling';
import type { Database } from '@mortise/db';
import { Migrator, restoreBackup, schemaOf, writeBackup } from '@mortise/db/tooling';
import { type Command, parse } from '../command.ts';
import type { Workspace } from '../workspace/workspace.ts';

const NO_SECRET =
  'A backup does not include MORTISE_SECRET. By default, that is the file "secret" in the data directory.';

export const backup: Command = async ({ args, workspace, print }) => {
  const { positionals, values } = parse(args, { files: { type: 'boolean' } }, 1);
  const [file = `mortise-${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}.backup`] =
    positionals;
  const modules = await workspace.modules();
  const folders = localFolders(workspace, modules);
  const hasFolders = Object.keys(folders).length > 0;
  if (values.files && !hasFolders) {
    throw new SetupError(
      'No module stores files on this machine. Leave out --files, and back up S3 or Azure with their own tools.',
    );
  }
  const leftOut = await workspace.withDatabase(modules, (database) =>
    writeBackup(singleDatabaseUrl(database, modules), resolve(file), {
      schemas: modules.flatMap(({ definition }) => definition.backup?.schemas ?? []),
      folders: values.files ? folders : undefined,
    }),
  );
  print(`Wrote ${file}.`);
  if (leftOut.length > 0) {
    print(
      `Schemas that belong to no module were left out: ${leftOut.join(', ')}. To include one, list it in a module's backup.schemas.`,
    );
  }
  if (hasFolders && !values.files)
    print('It contains no uploaded files. To include them, add --files.');
  print(NO_SECRET);
  return undefined;
};

export const restore: Command = async ({ args, workspace, print }) => {
  const [file] = parse(args, {}, 1).positionals;
  if (!file) throw new SetupError('Name the backup: mortise restore <file>.');
  const modules = await workspace.modules();
  const skipped = await workspace.withDatabase(modules, (database) => {
    const url = singleDatabaseUrl(database, modules);
    const environment = {
      ...workspace.environment,
      DATABASE_URL: url,
      LOG_LEVEL: 'error',
      MORTISE_ROLE: 'web',
      MORTISE_MIGRATE: 'true',
    };
    const boot = async () => {
      const app = await createApp({ directory: workspace.hostDirectory, environment });
      await app.start();
      await app.stop();
    };
    return restoreBackup({
      url,
      file: resolve(file),
      migrator: new Migrator(database, migrationsOf(modules)),
      boot,
      folders: localFolders(workspace, modules),
    });
  });
  print(
    skipped.length > 0
      ? `Restored ${file}, except for ${skipped.join(', ')}, which no installed module uses. Keep the file.`
      : `Restored ${file}.`,
  );
  print(NO_SECRET);
  return skipped.length > 0 ? 1 : 0;
};

/**
 * Each module's folder of local files, resolved as for a host started from the workspace's root.
 */
function localFolders(
  { root, environment }: Workspace,
  modules: readonly LoadedModule[],
): Record<string, string> {
  const config: Pick<Config, 'dataDir' | 'read'> = {
    dataDir: readConfig(environment).MORTISE_DATA_DIR,
    read: (schema) => parseEnvironment(schema, environment),
  };
  return Object.fromEntries(
    modules.flatMap(({ name, definition }) => {
      const folder = definition.backup?.folder?.(config);
      return folder ? [[name, resolve(root, folder)]] : [];
    }),
  );
}

function singleDatabaseUrl(database: Database, modules: readonly { name: string }[]): string {
  const separate = modules.find(({ name }) => database.urlOf(schemaOf(name)) !== database.urlOf());
  if (separate)
    throw new SetupError(
      `${separate.name} has a database of its own, and a backup covers one. Use pg_dump on each.`,
    );
  return database.urlOf();
}
