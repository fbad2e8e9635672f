import { relationOf, relationsOf, tableOfTarget, withImplicitTables } from './relations.ts';
import { definedTables, type Table } from './table.ts';

/**
 * Finds the mistakes in a table's relations and policy that show only once all models are loaded.
 *
 * @throws DbError `invalid_model` for the first.
 */
export function checkTable(table: Table): void {
  for (const [name, relation] of relationsOf(table)) {
    const target = tableOfTarget(relation.target);
    const { label, search = [] } = relation.target.entity ?? {};
    const unknown = [label ?? [], search].flat().find((field) => !target?.columns.has(field));
    if (target && unknown)
      throw target.definitionError(`its entity names "${unknown}", which is not a column`);
    if (relation.kind !== 'belongsTo') continue;
    if (target?.isTenantOwned && !table.isTenantOwned)
      throw table.definitionError(`${name} refers to a tenant's row, so it needs MultiTenant too`);
    if (relation.onDelete === 'cascade' && target?.hasSoftDeletes && !table.hasSoftDeletes) {
      throw table.definitionError(
        `${name} cascades from rows that can be restored, so it needs SoftDeletes too`,
      );
    }
  }
  checkFollowing(table);
  checkImplicitNames(table);
}

function checkImplicitNames(table: Table): void {
  const columnsOf = ({ columns }: Table) => [...columns.keys()].join();
  for (const implicit of withImplicitTables([table]).slice(1)) {
    const namesakes = definedTables.definitionsOf(implicit.fullName);
    if (namesakes.every((other) => columnsOf(other) === columnsOf(implicit))) continue;
    throw table.definitionError(
      `it needs the table ${implicit.name} for its links or numbers, and that name is taken. Rename one`,
    );
  }
}

function checkFollowing(start: Table): void {
  const visited = new Set<Table>();
  for (let table = start; table.policy?.follows; table = followedBy(table).parent) {
    if (visited.has(table)) throw start.definitionError('its policy follows itself in a circle');
    visited.add(table);
  }
}

/** The parent whose policy a table follows, and the column that refers to it. */
export function followedBy(table: Table): { parent: Table; field: string } {
  const name = table.policy?.follows ?? '';
  const relation = relationOf(table, name);
  if (relation?.kind === 'belongsTo' && relation.target.table)
    return { parent: relation.target.table, field: relation.field };
  throw table.definitionError(
    `its policy follows "${name}", which has to be a belongsTo of a model in the same module`,
  );
}
