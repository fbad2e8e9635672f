import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compose, Database, defineTable } from '@mortise/db';
import { Migrator, migrationFileName, planMigration } from '@mortise/db/tooling';
import { createTestDatabase } from '@mortise/testing/database';
import { afterEach, beforeEach } from 'vitest';
import { newMigrationFolder } from './migration-folder.ts';
import { sql } from './shop.ts';

export const work = {};

/** Gives each test an empty folder for migrations, a database and a scratch database. */
export function useMigrationFolders() {
  beforeEach(async () => {
    Object.assign(work, {
      root: newMigrationFolder(),
      server: await createTestDatabase(),
      scratch: await createTestDatabase(),
    });
  });
  afterEach(async () => {
    rmSync(work.root, { recursive: true });
    await Promise.all([work.server.drop(), work.scratch.drop()]);
  });
}

export function source(module) {
  const directory = join(work.root, module);
  mkdirSync(directory, { recursive: true });
  return { module, directory };
}

export const migrator = (...modules) =>
  new Migrator(new Database({ url: work.server.url }), modules.map(source));

export const plan = (module, models, { renames, concurrently } = {}) =>
  planMigration({
    ...source(module),
    tables: models.map((model) => model.table),
    scratchUrl: work.scratch.url,
    renames,
    concurrently,
  });

export const peek = (text, values) => sql(work.server.superuserUrl, text, values);

export function write(module, code) {
  const { directory } = source(module);
  writeFileSync(join(directory, migrationFileName(directory, 'change')), code);
}

export async function generate(module, models, options) {
  const result = await plan(module, models, options);
  for (const code of [result.source, result.indexSource]) if (code) write(module, code);
  await migrator(module).up();
  return result;
}

export const note = (schema, columns, ...mixins) =>
  compose(defineTable(schema, 'note', columns), ...mixins);

export const byHand = (up, down = 'select') => `
  export const up = (knex) => knex.raw(${JSON.stringify(up)});
  export const down = (knex) => knex.raw(${JSON.stringify(down)});`;
