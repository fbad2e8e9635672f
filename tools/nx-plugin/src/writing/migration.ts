import * as db from '@mortise/db';
import { firstMigration, schemaOf } from '@mortise/db/tooling';
import type { Entity } from '../describe/entity.ts';
import type { Field } from '../describe/fields.ts';
import { defaultsToFalse, isForeignId, modifiersOf } from './columns.ts';

const { Audited, SoftDeletes, MultiTenant, Versioned } = db;
const MIXINS = { Audited, SoftDeletes, MultiTenant, Versioned };

/** Built from a model like the generated one, since that file is not on disk yet. */
export function migrationSource(entity: Entity): string {
  const columnOf = (field: Field): db.Column => {
    const { type, args, name } = field;
    if (isForeignId(entity, field)) return db.column.uuid();
    if (type === 'enum') return db.column.enum(args);
    if (type === 'reference') return db.column.reference(entity.references.get(name)?.table ?? '');
    const plain: db.Column = db.column[type](...(args.map(Number) as []));
    return defaultsToFalse(field) ? plain.default(false) : plain;
  };
  const columns = entity.fields.map((field) => [
    field.name,
    modifiersOf(entity, field).reduce((column, modifier) => column[modifier](), columnOf(field)),
  ]);
  const base = db.defineTable(
    schemaOf(entity.module),
    entity.table,
    Object.fromEntries(columns) as Record<string, db.Column>,
  );
  return firstMigration(entity.module, [
    db.compose(base, ...entity.mixins.map((name) => MIXINS[name])).table,
  ]);
}
