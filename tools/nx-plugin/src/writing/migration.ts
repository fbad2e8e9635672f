import { join } from 'node:path';
import { Member } from '@mortise/core/contracts';
import * as db from '@mortise/db';
import { findTable, firstMigration, migrationFileName, schemaOf } from '@mortise/db/tooling';
import type { Tree } from '@nx/devkit';
import type { Entity, EntityField } from '../describe/entity.ts';
import { listColumnsOf, listingOf } from '../describe/list-columns.ts';
import { modelKeyOf, type PlainTarget, type Target } from '../describe/targets.ts';

const { Audited, SoftDeletes, MultiTenant, Versioned } = db;
const MIXINS = { Audited, SoftDeletes, MultiTenant, Versioned };

// Migrations are built from models like the generated ones, since those files are not on disk yet.

/** Writes the migration that creates an entity's tables. Those that it refers to go first. */
export function writeFirstMigration(tree: Tree, entity: Entity): void {
  const source = firstMigration(entity.module, [modelOf(entity).table]);
  writeMigration(tree, entity.module, `create ${entity.file}`, source);
}

/** The file's name sorts after every other one, including those that this command has written. */
export function writeMigration(tree: Tree, module: string, title: string, source: string): void {
  const folder = `modules/${module}/src/migrations`;
  const taken = tree.children(folder).map((name) => Number.parseInt(name, 10) || 0);
  const name = migrationFileName(join(tree.root, folder), title).replace(/^\d+/, (time) =>
    String(Math.max(Number(time), ...taken.map((number) => number + 1))),
  );
  tree.write(`${folder}/${name}`, source);
}

export function modelOf(entity: Entity): Pick<db.TableClass, 'table'> {
  const { module, table, fields, mixins } = entity;
  const base = db.defineTable(schemaOf(module), table, declarationsOf(fields));
  const model: Pick<db.TableClass, 'table'> = db.compose(
    base,
    ...mixins.map((name) => MIXINS[name]),
  );
  model.table.listings.push(listingOf(listColumnsOf(entity)));
  return model;
}

/** The fields for `defineTable`, as far as they shape the database. */
export function declarationsOf(
  fields: readonly EntityField[],
): Record<string, db.Column | db.Declaration> {
  const stored = fields.filter(({ type }) => type !== 'files');
  return Object.fromEntries(stored.map((field) => [modelKeyOf(field), declarationOf(field)]));
}

function declarationOf(field: EntityField): db.Column | db.Declaration {
  const { type, key, target, optional, modifiers } = field;
  if (!target || target.kind === 'plain') return columnOf(field);
  if (type === 'many') return db.manyToMany(declaredTarget(target), { ids: key });
  const required = db.belongsTo(declaredTarget(target));
  const relation = optional ? required.nullable() : required;
  return modifiers.includes('unique') ? relation.unique() : relation;
}

function declaredTarget(target: Exclude<Target, PlainTarget>): object {
  if (target.kind === 'member') return Member;
  if (target.kind === 'entity') return target.entity;
  return () => ({ table: findTable(target.names.fullName) });
}

function columnOf(field: EntityField): db.Column {
  const { target, optional, modifiers } = field;
  let column = bareColumnOf(field);
  if (field.default !== undefined) column = column.default(field.default);
  if (optional) column = column.nullable();
  if (modifiers.includes('unique')) column = column.unique();
  if (modifiers.includes('indexed') || (target && modifiers.length === 0))
    column = column.indexed();
  return column;
}

function bareColumnOf({ type, args, target }: EntityField): db.Column {
  if (target) return db.column.uuid();
  if (type === 'enum') return db.column.enum(args);
  const create = db.column[type as keyof typeof db.column] as (...sizes: number[]) => db.Column;
  return create(...args.map(Number));
}
