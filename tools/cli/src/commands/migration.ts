import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type LoadedModule, SetupError } from '@mortise/core/tooling';
import {
  type MigrationPlan,
  migrationFileName,
  planMigration,
  schemaOf,
  startScratchPostgres,
} from '@mortise/db/tooling';
import { type Command, parse } from '../command.ts';
import { formatted } from '../workspace/formatted.ts';

const OPTIONS = {
  rename: { type: 'string', multiple: true },
  'allow-data-loss': { type: 'boolean' },
  concurrently: { type: 'boolean' },
} as const;

export const migration: Command = async ({ args, workspace, print }) => {
  const {
    positionals: [name, message],
    values,
  } = parse(args, OPTIONS, 2);
  if (!name || !message?.trim())
    throw new SetupError('Write mortise migration <module> "<what changed>".');
  const module = await workspace.module(name);
  const scratch = await startScratchPostgres();
  const { source, indexSource, risks, likelyRenames } = await planFor(module, scratch.url, {
    renames: values.rename,
    concurrently: values.concurrently,
  }).finally(scratch.stop);
  if (!source && !indexSource) {
    print(`The models of ${module.name} match its migrations, so nothing was written.`);
    return 0;
  }

  for (const { losesData, message: risk } of risks)
    print(`${losesData ? 'Destructive' : 'Check'}: ${risk}.`);
  if (risks.some(({ losesData }) => losesData) && !values['allow-data-loss']) {
    for (const rename of likelyRenames)
      print(`Likely a rename. To keep the data, add: --rename ${rename}`);
    print('Nothing was written. If the data loss is intended, add --allow-data-loss.');
    return 1;
  }
  const directory = migrationsDirectory(module);
  const write = (title: string, code: string) => {
    const file = join(directory, migrationFileName(directory, title));
    writeFileSync(file, formatted(workspace.root, file, code));
    print(`Wrote ${relative(workspace.root, file)}`);
  };
  mkdirSync(directory, { recursive: true });
  if (source) write(message, source);
  if (indexSource) write(source ? `${message} indexes` : message, indexSource);
  return 0;
};

export function migrationsDirectory({ directory = '' }: LoadedModule): string {
  return join(directory, 'migrations');
}

export function planFor(
  module: LoadedModule,
  scratchUrl: string,
  options: { renames?: string[]; concurrently?: boolean } = {},
): Promise<MigrationPlan> {
  const tables = [...new Set(module.tables.map(({ table }) => table))].filter(
    ({ schema }) => schema === schemaOf(module.name),
  );
  return planMigration({
    module: module.name,
    directory: migrationsDirectory(module),
    tables,
    scratchUrl,
    ...options,
  });
}
