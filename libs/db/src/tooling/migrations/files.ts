import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Knex } from 'knex';
import { DbError } from '../../errors/errors.ts';

export interface MigrationFile {
  /** Without the extension, so that a compiled migration is the same one. */
  readonly name: string;
  readonly path: string;
}

const EXTENSION = /(?<!\.d)\.(ts|js|mjs)$/;

export function migrationFiles(directory: string): MigrationFile[] {
  const files = existsSync(directory) ? readdirSync(directory).sort() : [];
  const paths = new Map(
    files
      .filter((file) => EXTENSION.test(file) && !file.startsWith('.'))
      .map((file) => [file.replace(EXTENSION, ''), join(directory, file)]),
  );
  return [...paths].map(([name, path]) => ({ name, path }));
}

export interface Migration {
  /** False if it exports `config = { transaction: false }`. */
  readonly inTransaction: boolean;
  run(direction: 'up' | 'down', knex: Knex): Promise<void>;
}

export async function loadMigration({ path }: MigrationFile): Promise<Migration> {
  const failure = (outcome: string, cause: unknown) =>
    new DbError('migration_failed', `${path} failed, and ${outcome}: ${(cause as Error).message}`, {
      cause,
    });
  const exported = await import(pathToFileURL(path).href).catch((cause) => {
    throw failure('changed nothing', cause);
  });
  const inTransaction = exported.config?.transaction !== false;
  return {
    inTransaction,
    async run(direction, knex) {
      try {
        if (typeof exported[direction] !== 'function')
          throw new Error(`it exports no ${direction} function`);
        await exported[direction](knex);
      } catch (cause) {
        throw failure(
          inTransaction ? 'changed nothing' : 'has no transaction to undo its earlier statements',
          cause,
        );
      }
    },
  };
}

/** A name that sorts after every migration in `directory`, even if a clock was ahead. */
export function migrationFileName(directory: string, message: string): string {
  const now = Number(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
  const last = Number.parseInt(migrationFiles(directory).at(-1)?.name ?? '', 10) || 0;
  const words = message
    .toLowerCase()
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[a-z0-9]+/g);
  return `${Math.max(now, last + 1)}_${(words ?? ['change']).join('_').slice(0, 60)}.ts`;
}
