import type { DeleteRule } from './relation-definition.ts';
import { type Relation, relationOf } from './relations.ts';
import { definedTables, type Table } from './table.ts';

/** A column that a declared relation has put into a table, to refer to another's rows. */
export interface Referrer {
  readonly table: Table;
  readonly field: string;
  readonly onDelete: DeleteRule;
  /** For a join table: the side that its links belong to. */
  readonly owner?: { readonly table: Table; readonly field: string };
}

const cache = new Map<string, readonly Referrer[]>();
let cachedRevision = 0;

/** Everything that refers to a table or an entity of this name, in any module that is loaded. */
export function referrersOf(targetName: string): readonly Referrer[] {
  if (cachedRevision !== definedTables.revision) cache.clear();
  let referrers = cache.get(targetName);
  if (!referrers) {
    referrers = findReferrers(targetName);
    cache.set(targetName, referrers);
    cachedRevision = definedTables.revision;
  }
  return referrers;
}

function findReferrers(targetName: string): Referrer[] {
  // Resolving a manyToMany defines its join table, which then refers to both sides.
  const owners = new Map<Table, Referrer['owner']>();
  for (const [table, relation] of relationsNear(targetName, 'manyToMany')) {
    if (relation.kind === 'manyToMany' && !relation.isInverse)
      owners.set(relation.through.table, { table, field: relation.through.ownField });
  }
  const referrers = relationsNear(targetName, 'belongsTo').flatMap(([table, relation]) =>
    relation.kind === 'belongsTo' && relation.target.name === targetName
      ? { table, field: relation.field, onDelete: relation.onDelete, owner: owners.get(table) }
      : [],
  );
  const byColumn = referrers.map((each) => [`${each.table.fullName}.${each.field}`, each] as const);
  return [...new Map(byColumn.toReversed()).values()];
}

/** Those that could lead to the target. So a mistake in one module's models stops no other's delete. */
function relationsNear(targetName: string, kind: Relation['kind']): [Table, Relation][] {
  return definedTables.all().flatMap((table) =>
    [...table.declaredRelations].flatMap(([name, declared]): [Table, Relation][] => {
      const isNear =
        targetName.startsWith(`${table.schema}.`) ||
        (typeof declared.target !== 'function' && declared.target.name === targetName);
      return isNear && declared.kind === kind ? [[table, relationOf(table, name) as Relation]] : [];
    }),
  );
}
