import type { Knex } from 'knex';
import { rewriteStatements } from '../../compiler/knex/internals.ts';
import type { Database } from '../../database/database.ts';
import { TEXT_SUPPORT_SQL } from '../../driver/text-support.ts';
import { DbError } from '../../errors/errors.ts';
import { ALPHABETICAL } from '../../schema/constraints.ts';
import { quote, schemaOf } from '../../schema/naming.ts';
import { loadMigration, type MigrationFile, migrationFiles } from './files.ts';
import { withMigrationLock } from './migration-lock.ts';
import { runOutsideTransaction } from './outside-transaction.ts';
import { reachAllTenants, withPlainKnex } from './plain-connection.ts';

export interface MigrationSource {
  readonly module: string;
  readonly directory: string;
}

export interface MigrationStatus {
  readonly module: string;
  readonly applied: readonly string[];
  readonly pending: readonly string[];
}

const HISTORY = 'mortise.migration';

/** Runs each module's migrations in its own schema, each in a transaction unless it opts out. */
export class Migrator {
  readonly #database: Database;
  readonly #sources: readonly MigrationSource[];

  constructor(database: Database, sources: readonly MigrationSource[]) {
    this.#database = database;
    this.#sources = sources;
  }

  async status(): Promise<MigrationStatus[]> {
    const urls = new Set(this.#sources.map((source) => this.#urlOf(source)));
    const histories = new Map<string, Awaited<ReturnType<typeof readHistory>>>();
    for (const url of urls) histories.set(url, await withPlainKnex(url, readHistory));
    return this.#sources.map((source) => {
      const history = histories.get(this.#urlOf(source)) ?? [];
      const applied = history.filter((row) => row.module === source.module).map((row) => row.name);
      const names = migrationFiles(source.directory).map((file) => file.name);
      return {
        module: source.module,
        applied,
        pending: names.filter((name) => !applied.includes(name)),
      };
    });
  }

  /** Applies what is pending, or `only` these of it, and returns it as `module/name`. */
  async up(only?: readonly string[]): Promise<string[]> {
    const done: string[] = [];
    for (const { module, pending } of await this.status()) {
      const source = this.#source(module);
      const files = migrationFiles(source.directory).filter(
        ({ name }) => pending.includes(name) && (only?.includes(`${module}/${name}`) ?? true),
      );
      done.push(...(await this.#run(source, files, 'up')));
    }
    return done;
  }

  /** Undoes the module's last migration, or all after `to`, or all of them for `base`. */
  async down(module: string, to?: string): Promise<string[]> {
    const source = this.#source(module);
    const applied = (await this.status()).find((status) => status.module === module)?.applied ?? [];
    if (to !== undefined && to !== 'base' && !applied.includes(to)) {
      const choices = ['base', ...applied].join(', ');
      throw new DbError(
        'unknown_migration',
        `${module} has not applied "${to}". Choose from ${choices}.`,
      );
    }
    const known = migrationFiles(source.directory);
    const files = applied.slice(to === undefined ? -1 : applied.indexOf(to) + 1).map((name) => {
      const file = known.find((candidate) => candidate.name === name);
      if (file) return file;
      throw new DbError('unknown_migration', `Put ${name} back in ${source.directory} to undo it.`);
    });
    return this.#run(source, files.reverse(), 'down');
  }

  /** Drops a module's schema and its history, for a module that is gone for good. */
  async erase(module: string): Promise<void> {
    await withPlainKnex(this.#database.urlOf(schemaOf(module)), (knex) =>
      knex.transaction(async (trx) => {
        if (!(await readHistory(trx)).some((row) => row.module === module)) return;
        await trx.raw(`drop schema if exists ${quote(schemaOf(module))} cascade`);
        await trx(HISTORY).where({ module }).delete();
      }),
    );
  }

  async #run(
    source: MigrationSource,
    files: readonly MigrationFile[],
    direction: 'up' | 'down',
  ): Promise<string[]> {
    const done: string[] = [];
    if (files.length === 0) return done;
    const url = this.#urlOf(source);
    await withPlainKnex(url, async (knex) => {
      for (const file of files) {
        const ran = await runOnce(knex, { url, module: source.module, file, direction });
        if (ran) done.push(`${source.module}/${file.name}`);
      }
    });
    return done;
  }

  #source(module: string): MigrationSource {
    const source = this.#sources.find((candidate) => candidate.module === module);
    if (source) return source;
    const names = this.#sources.map((candidate) => candidate.module).join(', ');
    throw new DbError('unknown_module', `There is no module "${module}". Choose from ${names}.`);
  }

  #urlOf(source: MigrationSource): string {
    return this.#database.urlOf(schemaOf(source.module));
  }
}

export async function readHistory(knex: Knex): Promise<{ module: string; name: string }[]> {
  const { rows } = await knex.raw('select to_regclass(?) as history', [HISTORY]);
  return rows[0].history ? knex(HISTORY).select('module', 'name').orderBy('position') : [];
}

interface Run {
  readonly url: string;
  readonly module: string;
  readonly file: MigrationFile;
  readonly direction: 'up' | 'down';
}

/** False if another host got the lock first, and has run the migration. */
async function runOnce(knex: Knex, { url, module, file, direction }: Run): Promise<boolean> {
  const migration = await loadMigration(file);
  const record = { module, name: file.name };
  // The other connection has to see the schema, so that is committed first.
  if (!migration.inTransaction) await withMigrationLock(knex, (trx) => createSchemas(trx, module));
  return withMigrationLock(knex, async (trx) => {
    if (migration.inTransaction) await createSchemas(trx, module);
    const isApplied = !!(await trx(HISTORY).where(record).first());
    if (isApplied === (direction === 'up')) return false;
    const { collation } = (await trx.raw(TEXT_SUPPORT_SQL)).rows[0];
    const run = (own: Knex) => migration.run(direction, withCollation(own, collation));
    if (migration.inTransaction) {
      await reachAllTenants(trx);
      await run(trx);
    } else {
      // A statement without parameters releases the previous one's snapshot.
      await trx.raw('select');
      await runOutsideTransaction(url, schemaOf(module), run);
    }
    await (direction === 'up' ? trx(HISTORY).insert(record) : trx(HISTORY).where(record).delete());
    return true;
  });
}

/** On a server without ICU, an index gets the collation that queries use there. */
function withCollation(knex: Knex, collation: string | null): Knex {
  if (collation === ALPHABETICAL) return knex;
  rewriteStatements(knex, (sql) =>
    sql.replaceAll(`collate ${ALPHABETICAL}`, `collate ${collation ?? '"default"'}`),
  );
  return knex;
}

async function createSchemas(trx: Knex, module: string): Promise<void> {
  await trx.raw(`
    create schema if not exists mortise;
    create schema if not exists ${quote(schemaOf(module))};
    create table if not exists ${HISTORY} (
      module text not null,
      name text not null,
      position bigint generated always as identity,
      applied_at timestamptz not null default now(),
      primary key (module, name)
    )`);
}
