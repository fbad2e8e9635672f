import { indexesOf } from '../../schema/constraints.ts';
import { fieldOf } from '../../schema/naming.ts';
import type { Row } from '../../schema/row.ts';
import type { TableUse } from './table-use.ts';

/** Points a conflict on some columns at their real index, which may cover a tenant's live rows. */
export function conflictTarget(use: TableUse, given: unknown): unknown {
  const keys = [given].flat();
  if (!keys.every((key) => typeof key === 'string')) return given;
  const named = (fields: readonly string[]) =>
    fields
      .filter((field) => field !== 'tenantId')
      .sort()
      .join();
  const wanted = named(keys.map(fieldOf));
  const index = indexesOf(use.table).find(
    ({ unique, fields }) => unique && named(fields) === wanted,
  );
  return index ? use.sql(index.target) : given;
}

/**
 * What `merge()` or `merge(fields)` sets. PostgreSQL proposes the default for a column that a row
 * leaves out, so such a row keeps its stored value instead.
 */
export function proposedValues(
  use: TableUse,
  rows: readonly Row[],
  named: readonly string[] = [...new Set(rows.flatMap(Object.keys))],
): Row {
  const values: Row = {};
  for (const field of named.map(fieldOf)) {
    if (field === 'id' || use.table.managed.has(field)) continue;
    const without = rows.filter((row) => row[field] === undefined);
    values[field] =
      without.length === 0 || without.length === rows.length
        ? use.sql('excluded.??', [field])
        : use.sql('case when excluded.id = any(?) then ?? else excluded.?? end', [
            without.map(({ id }) => id),
            use.ref(field),
            field,
          ]);
  }
  return values;
}
