import { randomInt, randomUUID } from 'node:crypto';
import { Member } from '@mortise/core/contracts';
import { currentKnex } from '@mortise/db';
import { findTable, relationsOf, type Table, withoutPolicies } from '@mortise/db/tooling';

type ColumnType = NonNullable<ReturnType<Table['columns']['get']>>['type'];

export type Row = Record<string, unknown>;

/** Supplies the ids that a sample row refers to. */
export interface Referents {
  member(): string;
  /** Default: a new sample row each time. */
  row?(table: Table): Promise<string>;
}

/** Fills the required columns that `values` leaves out, and creates the rows that they refer to. */
export async function insertSample(
  table: Table,
  referents: Referents,
  values: Readonly<Row> = {},
): Promise<string> {
  const row = { ...values };
  for (const [field, column] of table.columns) {
    const isFilled = column.nullable || column.default !== undefined || column.defaultsToNow;
    if (isFilled || table.managed.has(field) || row[field] !== undefined) continue;
    const target = targetOf(table, field);
    if (!target) row[field] = sampleOf(column.type);
    else if (target === 'member') row[field] = referents.member();
    else row[field] = await (referents.row?.(target) ?? insertSample(target, referents));
  }
  // Not asSystem, which would add to the audit log of the app under test.
  const [{ id }] = await withoutPolicies(() =>
    currentKnex(table.schema)(table.fullName).insert(row, 'id'),
  );
  return String(id);
}

/** What a column refers to, if anything. */
export function targetOf(table: Table, field: string): Table | 'member' | undefined {
  for (const relation of relationsOf(table).values()) {
    if (relation.kind !== 'belongsTo' || relation.field !== field) continue;
    const { name } = relation.target;
    return name === Member.name ? 'member' : findTable(name);
  }
  const type = table.columns.get(field)?.type;
  return type?.kind === 'reference' ? table.referencedBy(type) : undefined;
}

function sampleOf(type: ColumnType): unknown {
  const day = new Date(randomInt(2 ** 40));
  switch (type.kind) {
    case 'string':
      return randomUUID().slice(0, type.length);
    case 'integer':
    case 'bigint':
      return randomInt(2 ** 30);
    case 'decimal':
      return String(randomInt(10 ** Math.min(9, type.precision - type.scale)));
    case 'boolean':
      return true;
    case 'enum':
      return type.values[0];
    case 'date':
      return day.toISOString().slice(0, 10);
    case 'timestamp':
      return day;
    case 'json':
      return '[]';
    default:
      return randomUUID();
  }
}
