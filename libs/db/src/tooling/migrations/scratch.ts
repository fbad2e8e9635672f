import type { Knex } from 'knex';
import { rewriteStatements } from '../../compiler/knex/internals.ts';
import { quote } from '../../schema/naming.ts';
import { diff } from './diff.ts';
import { loadMigration, migrationFiles } from './files.ts';
import { introspect } from './introspect.ts';
import { reachAllTenants } from './plain-connection.ts';
import { escapePlaceholders } from './render.ts';
import { createRuleSql } from './rule-sql.ts';
import type { SchemaShape } from './shape.ts';
import { addWordIndex } from './word-index.ts';

// The planner tries things out in one transaction, which it then rolls back.

const CONCURRENTLY =
  /^(\s*(?:(?:create|drop)\s+(?:unique\s+)?index|reindex\s+\w+))\s+concurrently\b/i;
const VACUUM = /^\s*vacuum\b.*/is;

export async function inEmptySchema<T>(
  knex: Knex,
  schema: string,
  work: (trx: Knex) => Promise<T>,
): Promise<T> {
  const trx = await knex.transaction();
  try {
    await trx.raw(`drop schema if exists ${quote(schema)} cascade; create schema ${quote(schema)}`);
    await reachAllTenants(trx);
    return await work(trx);
  } finally {
    await trx.rollback();
  }
}

/** Runs all migrations. What a transaction does not allow is run in a form that it does. */
export async function replay(trx: Knex, directory: string): Promise<void> {
  let isOutsideTransaction = false;
  rewriteStatements(trx, (sql) =>
    isOutsideTransaction ? sql.replace(CONCURRENTLY, '$1').replace(VACUUM, 'select') : sql,
  );
  for (const file of migrationFiles(directory)) {
    const migration = await loadMigration(file);
    isOutsideTransaction = !migration.inTransaction;
    await migration.run('up', trx);
  }
}

/** PostgreSQL normalises definitions, so only those read back from it can be compared. */
export async function withFingerprints(
  knex: Knex,
  schema: string,
  shape: SchemaShape,
): Promise<SchemaShape> {
  const created = await inEmptySchema(knex, schema, async (trx) => {
    await create(trx, schema, shape);
    return introspect(trx, schema);
  });
  return new Map(
    [...shape].map(([table, { columns, rules }]) => {
      const read = created.get(table);
      const readColumns = [...columns].map(
        ([name, column]) =>
          [name, { ...column, fingerprint: read?.columns.get(name)?.fingerprint }] as const,
      );
      const readRules = [...rules].map(
        ([name, rule]) => [name, { ...read?.rules.get(name), ...rule }] as const,
      );
      return [table, { columns: new Map(readColumns), rules: new Map(readRules) }];
    }),
  );
}

async function create(trx: Knex, schema: string, shape: SchemaShape): Promise<void> {
  for (const step of diff(new Map(), shape)) {
    if (step.do === 'addRule' && step.rule.kind === 'wordIndex') {
      await addWordIndex(trx, `${schema}.${step.table}`, step.rule.body.split(', '));
    } else if (step.do === 'addRule') {
      await trx.raw(escapePlaceholders(createRuleSql(schema, step)));
    }
    if (step.do !== 'createTable') continue;
    const columns = [...step.shape.columns].map(([name, { type, default: fallback }]) =>
      [quote(name), type, fallback === undefined ? [] : `default ${fallback}`].flat().join(' '),
    );
    await trx.raw(
      escapePlaceholders(
        `create table ${quote(schema)}.${quote(step.table)} (${columns.join(', ')})`,
      ),
    );
  }
}
