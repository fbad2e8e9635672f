import type { Knex } from 'knex';
import { DbError } from '../../errors/errors.ts';
import { schemaOf } from '../../schema/naming.ts';
import type { Table } from '../../schema/table.ts';
import { describeModels } from './describe-models.ts';
import { diff, type Step } from './diff.ts';
import { introspect, relationNames } from './introspect.ts';
import type { MigrationSource } from './migrator.ts';
import { withPlainKnex } from './plain-connection.ts';
import { readIndexes, type StoredIndex } from './read-indexes.ts';
import { likelyRenames, parseRename, type Rename, reverse } from './renames.ts';
import { renameSql, renderMigration } from './render.ts';
import { type Risk, risksOf } from './risks.ts';
import { withFinalNames } from './rule-names.ts';
import type { PlacedRule } from './rule-sql.ts';
import { inEmptySchema, replay, withFingerprints } from './scratch.ts';
import type { SchemaShape } from './shape.ts';
import { dropWordIndex } from './word-index.ts';

export interface PlanRequest extends MigrationSource {
  readonly tables: readonly Table[];
  /** A database to try things in. Nothing is committed to it. */
  readonly scratchUrl: string;
  /** Each is `table=new_name` or `table.column=new_name`. */
  readonly renames?: readonly string[];
  /** Builds the new indexes of existing tables in `indexSource`, without blocking writes. */
  readonly concurrently?: boolean;
}

export interface MigrationPlan {
  /** The migration's code, unless the models and the migrations agree or `indexSource` does it all. */
  readonly source?: string;
  /** With `concurrently`: a migration to follow `source`, which runs outside a transaction. */
  readonly indexSource?: string;
  readonly risks: readonly Risk[];
  readonly likelyRenames: readonly string[];
  /** Tenant-owned tables that the migrations leave without their forced policy. */
  readonly unprotected: readonly string[];
  /** The indexes that the migrations so far create. */
  readonly indexes: readonly StoredIndex[];
}

/** Compares a module's models with what its migrations produce, and with nothing else. */
export async function planMigration(request: PlanRequest): Promise<MigrationPlan> {
  const schema = schemaOf(request.module);
  const renames = (request.renames ?? []).map(parseRename);
  const described = describeModels(request.tables);
  const { current, wanted, outdated, stored } = await withPlainKnex(
    request.scratchUrl,
    async (knex) => {
      const unnamed = await withFingerprints(knex, schema, described);
      return inEmptySchema(knex, schema, async (trx) => {
        await replay(trx, request.directory);
        const outdated = await dropRenamedWordIndexes(trx, schema, renames);
        await applyRenames(trx, schema, renames);
        const migrated = await introspect(trx, schema);
        const relations = await relationNames(trx, schema);
        return {
          current: migrated,
          outdated,
          wanted: withFinalNames(unnamed, migrated, relations),
          stored: await readIndexes(trx),
        };
      });
    },
  );

  const steps = diff(current, wanted);
  const risksOfStep = (step: Step) => risksOf(step, { from: current, to: wanted });
  const builds = request.concurrently ? concurrentBuilds(steps, current) : [];
  const between = withoutRules(wanted, builds);
  const outdatedAs = (action: 'addRule' | 'dropRule'): Step[] =>
    outdated.map((placed) => ({ ...placed, do: action }));
  const up = [...outdatedAs('dropRule'), ...renames, ...diff(current, between)];
  const down = [
    ...diff(between, current),
    ...renames.map(reverse).reverse(),
    ...outdatedAs('addRule'),
  ];
  const unprotected = steps.filter(
    (step) =>
      step.do === 'addRule' && /policy|security/.test(step.rule.kind) && current.has(step.table),
  );
  const indexes = { up: builds, down: diff(wanted, between), risksOfStep, concurrently: true };
  return {
    source: up.length > 0 ? renderMigration(schema, { up, down, risksOfStep }) : undefined,
    indexSource: builds.length > 0 ? renderMigration(schema, indexes) : undefined,
    risks: steps.flatMap(risksOfStep),
    likelyRenames: likelyRenames(steps),
    unprotected: [...new Set(unprotected.map((step) => step.table))],
    indexes: stored,
  };
}

/** The migration that creates new tables. It needs no database. */
export function firstMigration(module: string, tables: readonly Table[]): string {
  const wanted = withFinalNames(describeModels(tables));
  const steps = { up: diff(new Map(), wanted), down: diff(wanted, new Map()) };
  return renderMigration(schemaOf(module), steps);
}

/** A word index knows its table and its columns by name, so it is built again around a rename. */
async function dropRenamedWordIndexes(
  trx: Knex,
  schema: string,
  renames: readonly Rename[],
): Promise<PlacedRule[]> {
  if (renames.length === 0) return [];
  const all = [...(await introspect(trx, schema))].flatMap(([table, { rules }]) =>
    [...rules].flatMap(([name, rule]) => (rule.kind === 'wordIndex' ? { table, name, rule } : [])),
  );
  const outdated = all.filter(({ table, rule }) =>
    renames.some(
      (rename) =>
        rename.table === table &&
        (rename.do === 'renameTable' || rule.body.split(', ').includes(rename.name)),
    ),
  );
  for (const { table } of outdated) await dropWordIndex(trx, `${schema}.${table}`);
  return outdated;
}

async function applyRenames(trx: Knex, schema: string, renames: readonly Rename[]): Promise<void> {
  for (const rename of renames) {
    await trx.raw(renameSql(schema, rename)).catch((error: Error) => {
      throw new DbError('invalid_rename', `Cannot rename: ${error.message}.`);
    });
  }
}

/** A unique index that replaces another stays in the transaction, so that no duplicate slips in. */
function concurrentBuilds(steps: readonly Step[], current: SchemaShape): Step[] {
  const losesUniqueness = (table: string) =>
    steps.some((step) => step.do === 'dropRule' && step.table === table && step.rule.unique);
  return steps.filter(
    (step) =>
      step.do === 'addRule' &&
      step.rule.kind === 'index' &&
      current.has(step.table) &&
      !(step.rule.unique && losesUniqueness(step.table)),
  );
}

function withoutRules(shape: SchemaShape, steps: readonly Step[]): SchemaShape {
  const left = new Set(steps.map((step) => step.do === 'addRule' && step.rule));
  return new Map(
    [...shape].map(([table, { columns, rules }]) => [
      table,
      { columns, rules: new Map([...rules].filter(([, rule]) => !left.has(rule))) },
    ]),
  );
}
