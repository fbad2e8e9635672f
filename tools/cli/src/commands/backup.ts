import { resolve } from 'node:path';
import { createApp } from '@mortise/core';
import { migrationsOf, SetupError } from '@mortise/core/tooling';
import type { Database } from '@mortise/db';
import { Migrator, restoreBackup, schemaOf, writeBackup } from '@mortise/db/tooling';
import { type Command, parse } from '../command.ts';

const ELSEWHERE =
  'A backup holds neither uploaded files nor MORTISE_SECRET. By default, both are in the data directory.';

export const backup: Command = async ({ args, workspace, print }) => {
  const [file = `mortise-${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}.backup`] =
    parse(args, {}, 1).positionals;
  const modules = await workspace.modules();
  await workspace.withDatabase(modules, (database) =>
    writeBackup(onlyUrlOf(database, modules), resolve(file)),
  );
  print(`Wrote ${file}.\n${ELSEWHERE}`);
  return undefined;
};

export const restore: Command = async ({ args, workspace, print }) => {
  const [file] = parse(args, {}, 1).positionals;
  if (!file) throw new SetupError('Name the backup: mortise restore <file>.');
  const modules = await workspace.modules();
  const left = await workspace.withDatabase(modules, (database) => {
    const url = onlyUrlOf(database, modules);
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
    });
  });
  print(
    left.length > 0
      ? `Restored ${file}, but for ${left.join(', ')}, which no installed module makes. Keep the file.`
      : `Restored ${file}.`,
  );
  print(ELSEWHERE);
  return Number(left.length > 0);
};

function onlyUrlOf(database: Database, modules: readonly { name: string }[]): string {
  const apart = modules.find(({ name }) => database.urlOf(schemaOf(name)) !== database.urlOf());
  if (apart)
    throw new SetupError(
      `${apart.name} has a database of its own, and a backup covers one. Use pg_dump on each.`,
    );
  return database.urlOf();
}
