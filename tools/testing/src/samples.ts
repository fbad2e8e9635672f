import { randomInt, randomUUID } from 'node:crypto';
import { currentKnex } from '@mortise/db';
import type { Table } from '@mortise/db/tooling';

type ColumnType = NonNullable<ReturnType<Table['columns']['get']>>['type'];

/** Fills the required columns, and creates the rows that they refer to. */
export async function insertSample(table: Table): Promise<string> {
  const row: Record<string, unknown> = {};
  for (const [field, column] of table.columns) {
    const isFilled = column.nullable || column.default !== undefined || column.defaultsToNow;
    if (!isFilled && !table.managed.has(field)) row[field] = await sampleOf(table, column.type);
  }
  await currentKnex(table.schema)(table.fullName).insert(row);
  return row.id as string;
}

function sampleOf(table: Table, type: ColumnType): unknown {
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
    case 'reference':
      return insertSample(table.referencedBy(type) as Table);
    default:
      return randomUUID();
  }
}
