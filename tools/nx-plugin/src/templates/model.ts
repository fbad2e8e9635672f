import * as db from '@mortise/db';
import { firstMigration, schemaOf } from '@mortise/db/tooling';
import type { Entity } from '../describe/entity.ts';
import type { Field } from '../describe/fields.ts';
import { codeOf, enumName, isForeignId } from './field-code.ts';

const { Audited, SoftDeletes, MultiTenant, Versioned } = db;
const MIXINS = { Audited, SoftDeletes, MultiTenant, Versioned };

function modifiersOf(entity: Entity, field: Field): ('nullable' | 'unique' | 'indexed')[] {
  const isIndexed = isForeignId(entity, field) && field.modifiers.length === 0;
  return [
    ...(field.optional ? (['nullable'] as const) : []),
    ...(isIndexed ? (['indexed'] as const) : field.modifiers),
  ];
}

const defaultsToFalse = ({ type, optional }: Field): boolean => type === 'boolean' && !optional;

export function modelFile(entity: Entity): string {
  const { module, One, Model, table, fields, mixins } = entity;
  const columns = fields.map((field) => {
    const base = isForeignId(entity, field)
      ? 'uuid()'
      : `${field.type}(${codeOf(entity, field).column ?? ''})`;
    const calls = modifiersOf(entity, field)
      .map((modifier) => `.${modifier}()`)
      .join('');
    return `${field.name}: column.${base}${defaultsToFalse(field) ? '.default(false)' : ''}${calls},`;
  });
  const enums = fields
    .filter(({ type }) => type === 'enum')
    .map((field) => enumName(entity, field));
  return `import { ${['column', 'defineTable', ...(mixins.length > 0 ? ['compose'] : []), ...mixins].join(', ')} } from '@mortise/db';
${enums.length > 0 ? `import { ${enums.join(', ')} } from '../contracts.ts';` : ''}

const ${One}Table = defineTable('${schemaOf(module)}', '${table}', {
${columns.join('\n')}
}${mixins.includes('MultiTenant') ? '' : ', { global: true }'});

export class ${Model} extends ${mixins.length > 0 ? `compose(${One}Table, ${mixins.join(', ')})` : `${One}Table`} {}
`;
}

/** From a model like the one that `modelFile` writes, since that file is not on disk yet. */
export function migrationFile(entity: Entity): string {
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
