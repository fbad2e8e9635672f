import { column } from './columns/column.ts';
import { TRAITS } from './mixin-rules.ts';
import { camelCase, constraintName, MAX_IDENTIFIER, snakeCase } from './naming.ts';
import type { ManyToManyDefinition } from './relation-definition.ts';
import { type Fields, Table } from './table.ts';

// The tables that a declaration needs beside its own. They are created on first use, when the
// owner has all its mixins.

const counters = new WeakMap<Table, Table>();

/** Holds the last number of each of a table's sequences. */
export function counterTableOf(owner: Table): Table {
  let counter = counters.get(owner);
  if (!counter) {
    const fields = { name: column.text().unique(), value: column.integer() };
    counter = new Table(owner.schema, implicitName(owner, 'counter'), fields, {});
    shareTenancy(counter, [owner]);
    counters.set(owner, counter);
  }
  return counter;
}

export interface JoinTable {
  readonly table: Table;
  readonly ownField: string;
  readonly targetField: string;
}

/** Links `owner` to the target of a `manyToMany`. `targetName` is that of a table or an entity. */
export function createJoinTable(
  owner: Table,
  relation: string,
  { target, onDelete }: ManyToManyDefinition,
  targetTable: Table | undefined,
  targetName: string,
): JoinTable {
  const own = camelCase(owner.name);
  const given = camelCase(targetName.replace(/.*\./, ''));
  const other = given === own ? 'related' : given;
  const fields: Fields = {
    [own]: {
      '~declares': { kind: 'belongsTo', target: () => ({ table: owner }), onDelete: 'cascade' },
    },
    [other]: { '~declares': { kind: 'belongsTo', target, onDelete } },
  };
  const ownField = `${own}Id`;
  const targetField = `${other}Id`;
  const unique = [[ownField, targetField]];
  const table = new Table(owner.schema, implicitName(owner, relation), fields, { unique });
  shareTenancy(table, targetTable ? [owner, targetTable] : [owner]);
  if (owner.policy) table.setPolicy({ follows: own });
  return { table, ownField, targetField };
}

function implicitName(owner: Table, suffix: string): string {
  const name = `${owner.name}_${snakeCase(suffix)}`;
  return name.length <= MAX_IDENTIFIER ? name : constraintName(owner.name, [suffix], 'table');
}

function shareTenancy(table: Table, sources: readonly Table[]): void {
  const mixins = sources.flatMap((source) => source.mixins);
  const tenancy = mixins.find((mixin) => mixin[TRAITS]?.feature === 'tenancy');
  if (tenancy) table.addMixin(tenancy);
}
