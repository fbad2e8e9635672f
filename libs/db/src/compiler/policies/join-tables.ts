import { relationOf } from '../../schema/relations.ts';
import { definedTables, type Table } from '../../schema/table.ts';

let coveredRevision = 0;

/**
 * Gives each join table its owner's policy. A join table is defined when its relation is first used,
 * which may be before `definePolicy`, or after a query that names the table itself.
 */
export function coverJoinTables(): void {
  if (coveredRevision === definedTables.revision) return;
  for (const table of definedTables.all().filter(({ policy }) => policy)) {
    for (const [name, { kind }] of table.declaredRelations)
      if (kind === 'manyToMany') cover(table, name);
  }
  coveredRevision = definedTables.revision;
}

function cover(owner: Table, name: string): void {
  try {
    const relation = relationOf(owner, name);
    if (relation?.kind !== 'manyToMany' || relation.isInverse) return;
    const { table, ownField } = relation.through;
    if (!table.policy) table.setPolicy({ follows: ownField.slice(0, -'Id'.length) });
  } catch {
    // Its target is still being loaded, or it has a mistake that its own use reports.
  }
}
