import pg from 'pg';
import { ConstraintError } from '../errors/errors.ts';
import { camelCase } from '../schema/naming.ts';
import { definedTables } from '../schema/table.ts';
import type { Connections } from './connections.ts';
import { duplicateOf } from './translate-error.ts';

const INDEX_COLUMNS = `
  select attname from pg_index, unnest(indkey) with ordinality as key(number, position), pg_attribute
  where indexrelid = to_regclass(format('%I.%I', $1::text, $2::text)) and position <= indnkeyatts
    and attrelid = indrelid and attnum = number and attname <> 'tenant_id'
  order by position`;

/**
 * Asks the catalog for the fields of a duplicate whose index the model does not recognise by name.
 * The unit's own transaction has failed by then, so this takes a connection of the next `depth`.
 */
export async function withIndexFields(
  error: unknown,
  connections: Connections,
  depth: number,
): Promise<unknown> {
  const isUnnamed = error instanceof ConstraintError && error.fields.length === 0;
  if (!isUnnamed || error.code !== 'duplicate') return error;
  const { cause } = error;
  if (!(cause instanceof pg.DatabaseError) || !cause.schema || !cause.constraint) return error;
  if (definedTables.definitionsOf(`${cause.schema}.${cause.table}`).length === 0) return error;
  const step = { text: INDEX_COLUMNS, values: [cause.schema, cause.constraint], needsResult: true };
  const [result] = await connections.runAlone(depth, [step]).catch(() => []);
  const fields = result?.rows.map(({ attname }) => camelCase(attname as string)) ?? [];
  return duplicateOf(fields, { cause });
}
