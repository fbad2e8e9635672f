import type { Knex } from 'knex';
import { DbError } from '../errors.ts';
import { quote, schemaOf, snakeCase } from '../tables/naming.ts';
import type { Table } from '../tables/table.ts';
import { describeModels } from './describe-models.ts';
import { diff, type Step } from './diff.ts';
import { migrationFiles, runMigration } from './files.ts';
import { introspect } from './introspect.ts';
import type { MigrationSource } from './migrator.ts';
import { reachAllTenants, withPlainKnex } from './plain-connection.ts';
import { renameSql, renderMigration, unbound } from './render.ts';
import { likelyRenames, type Risk, riskOf } from './risks.ts';
import type { SchemaShape } from './shape.ts';

export interface PlanRequest extends MigrationSource {
  readonly tables: readonly Table[];
  /** A database to try things in. Nothing is committed to it. */
  readonly scratchUrl: string;
  /** Each is `table=new_name` or `table.column=new_name`. */
  readonly renames?: readonly string[];
}

export interface MigrationPlan {
  /** The migration's code, unless the models and the migrations agree. */
  readonly source?: string;
  readonly risks: readonly Risk[];
  readonly likelyRenames: readonly string[];
  /** Tenant-owned tables that the migrations leave without their forced policy. */
  readonly unprotected: readonly string[];
}

type Rename = Step & { do: 'renameTable' | 'renameColumn' };

/** Compares a module's models with what its migrations produce, and with nothing else. */
export async function planMigration(request: PlanRequest): Promise<MigrationPlan> {
  const schema = schemaOf(request.module);
  const renames = (request.renames ?? []).map(parseRename);
  const wanted = describeModels(request.tables);
  const current = await withPlainKnex(request.scratchUrl, async (knex) => {
    copyFingerprints(await tryOut(knex, schema, (trx) => create(trx, schema, wanted)), wanted);
    return tryOut(knex, schema, async (trx) => {
      for (const file of migrationFiles(request.directory)) await runMigration(file, 'up', trx);
      for (const rename of renames) {
        await trx.raw(renameSql(schema, rename)).catch((error: Error) => {
          throw new DbError('invalid_rename', `Cannot rename: ${error.message}.`);
        });
      }
    });
  });

  const steps = diff(current, wanted);
  const up = [...renames, ...steps];
  const down = [...diff(wanted, current), ...renames.map(reverse).reverse()];
  const unprotected = steps.filter(
    (step) =>
      step.do === 'addRule' && /policy|security/.test(step.rule.kind) && current.has(step.table),
  );
  return {
    source: up.length > 0 ? renderMigration(schema, up, down) : undefined,
    risks: up.flatMap((step) => riskOf(step) ?? []),
    likelyRenames: likelyRenames(steps),
    unprotected: [...new Set(unprotected.map((step) => step.table))],
  };
}

/** The migration that creates new tables. It needs no database. */
export function firstMigration(module: string, tables: readonly Table[]): string {
  const wanted = describeModels(tables);
  return renderMigration(schemaOf(module), diff(new Map(), wanted), diff(wanted, new Map()));
}

async function tryOut(
  knex: Knex,
  schema: string,
  build: (trx: Knex) => Promise<void>,
): Promise<SchemaShape> {
  const trx = await knex.transaction();
  try {
    await trx.raw(`drop schema if exists ${quote(schema)} cascade; create schema ${quote(schema)}`);
    await reachAllTenants(trx);
    await build(trx);
    return await introspect(trx, schema);
  } finally {
    await trx.rollback();
  }
}

async function create(trx: Knex, schema: string, shape: SchemaShape): Promise<void> {
  for (const step of diff(new Map(), shape)) {
    if (step.do === 'addRule') await trx.raw(unbound(step.rule.create));
    if (step.do !== 'createTable') continue;
    const columns = [...step.shape.columns].map(([name, column]) =>
      `${quote(name)} ${column.type} default ${column.default ?? 'null'}`.replace(
        / default null$/,
        '',
      ),
    );
    await trx.raw(
      unbound(`create table ${quote(schema)}.${quote(step.table)} (${columns.join(', ')})`),
    );
  }
}

/** PostgreSQL rewords what it is given, so only its own wordings can be compared. */
function copyFingerprints(from: SchemaShape, to: SchemaShape): void {
  for (const [table, shape] of to) {
    for (const part of ['columns', 'rules'] as const) {
      for (const [name, item] of shape[part]) {
        item.fingerprint = from.get(table)?.[part].get(name)?.fingerprint;
      }
    }
  }
}

function parseRename(text: string): Rename {
  const [, table, name, to] = /^(\w+)(?:\.(\w+))?=(\w+)$/.exec(snakeCase(text.trim())) ?? [];
  if (!table || !to) {
    throw new DbError(
      'invalid_rename',
      `Write "${text}" as table=new_name or table.column=new_name.`,
    );
  }
  return name ? { do: 'renameColumn', table, name, to } : { do: 'renameTable', table, to };
}

function reverse(step: Rename): Rename {
  return step.do === 'renameColumn'
    ? { ...step, name: step.to, to: step.name }
    : { ...step, table: step.to, to: step.table };
}
