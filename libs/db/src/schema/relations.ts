import type { EntityType } from './entity.ts';
import { counterTableOf, createJoinTable, type JoinTable } from './implicit-tables.ts';
import {
  type DeclaredTarget,
  type DeleteRule,
  idsFieldOf,
  type ManyToManyDefinition,
  type RelationDefinition,
} from './relation-definition.ts';
import { definedTables, Table } from './table.ts';

/** What a relation leads to: a model of the same module, or another module's entity. */
export type Target =
  | { readonly name: string; readonly table: Table; readonly model: unknown; entity?: undefined }
  | { readonly name: string; readonly entity: EntityType; table?: undefined; model?: undefined };

export interface BelongsToRelation {
  readonly kind: 'belongsTo';
  readonly target: Target;
  readonly field: string;
  readonly onDelete: DeleteRule;
}

export interface HasManyRelation {
  readonly kind: 'hasMany';
  readonly target: Target & { readonly table: Table };
  /** The child's column. */
  readonly field: string;
}

export interface ManyToManyRelation {
  readonly kind: 'manyToMany';
  readonly target: Target;
  readonly through: JoinTable;
  readonly idsField: string;
  /** Whether the links belong to the target's side, whose policy they follow. */
  readonly isInverse: boolean;
}

export type Relation = BelongsToRelation | HasManyRelation | ManyToManyRelation;

const resolved = new WeakMap<RelationDefinition, WeakMap<Table, Relation>>();

/** One declared relation, with its target looked up. Only call it once all models are loaded. */
export function relationOf(table: Table, name: string): Relation | undefined {
  const definition = table.declaredRelations.get(name);
  if (!definition) return undefined;
  const byTable = resolved.get(definition) ?? new WeakMap<Table, Relation>();
  resolved.set(definition, byTable);
  if (!byTable.has(table)) byTable.set(table, resolve(table, name, definition));
  return byTable.get(table);
}

export function relationsOf(table: Table): Map<string, Relation> {
  const names = [...table.declaredRelations.keys()];
  return new Map(names.map((name) => [name, relationOf(table, name) as Relation]));
}

/** The table behind a target, unless it is an entity with a source of its own. */
export function tableOfTarget({ table, name }: Target): Table | undefined {
  return table ?? definedTables.find(name);
}

/** The tables, with the join tables and counters that they need. */
export function withImplicitTables(tables: readonly Table[]): Table[] {
  const all = tables.flatMap((table) => [
    table,
    ...(table.sequences.length > 0 ? [counterTableOf(table)] : []),
    ...[...relationsOf(table).values()].flatMap((relation) =>
      relation.kind === 'manyToMany' && !relation.isInverse ? relation.through.table : [],
    ),
  ]);
  return [...new Set(all)];
}

function resolve(table: Table, name: string, definition: RelationDefinition): Relation {
  const target = resolveTarget(table, name, definition.target);
  switch (definition.kind) {
    case 'belongsTo':
      if (definition.onDelete === 'setNull' && !definition.nullable)
        throw table.definitionError(`${name} is set to null on delete, so make it nullable()`);
      return { kind: 'belongsTo', target, field: `${name}Id`, onDelete: definition.onDelete };
    case 'hasMany': {
      if (!target.table)
        throw table.definitionError(`${name} cannot hold another module's rows. Use its contract`);
      const inverse = findInverse(table, name, target.table, definition.inverseOf);
      return { kind: 'hasMany', target, field: `${inverse}Id` };
    }
    case 'manyToMany':
      return resolveManyToMany(table, name, definition, target);
  }
}

function resolveTarget(owner: Table, name: string, declared: DeclaredTarget): Target {
  if (typeof declared !== 'function') return { name: declared.name, entity: declared };
  if ('table' in declared)
    throw owner.definitionError(`${name} needs a function that returns its model: () => Model`);
  const model = declared();
  const table = (model as { table?: unknown } | undefined)?.table;
  if (!(table instanceof Table))
    throw owner.definitionError(`the function of ${name} has to return a model`);
  if (table.schema !== owner.schema) {
    throw owner.definitionError(
      `${name} refers to ${table.fullName}, a model of another module. ` +
        "Refer to the entity that the module's contracts publish with defineEntity",
    );
  }
  return { name: table.fullName, table, model };
}

/** The `belongsTo` of `child` that leads back to `parent`. */
function findInverse(parent: Table, name: string, child: Table, wanted?: string): string {
  const candidates = [...child.declaredRelations].flatMap(([inverse, { kind, target }]) => {
    const leadsBack =
      kind === 'belongsTo' && resolveTarget(child, inverse, target).table === parent;
    return leadsBack && (wanted ?? inverse) === inverse ? inverse : [];
  });
  const [only, another] = candidates;
  if (only && !another) return only;
  throw parent.definitionError(
    only
      ? `${name} could mean ${candidates.join(' or ')} of ${child.name}. Choose with { inverseOf }`
      : `${name} needs a belongsTo${wanted ? ` "${wanted}"` : ''} in ${child.name} that leads back to it`,
  );
}

function resolveManyToMany(
  table: Table,
  name: string,
  definition: ManyToManyDefinition,
  target: Target,
): ManyToManyRelation {
  const { inverseOf, idsField = idsFieldOf(name) } = definition;
  if (table.columns.has(idsField))
    throw table.definitionError(`the ids of ${name} go by "${idsField}", which is a column too`);
  const common = { kind: 'manyToMany', target, idsField } as const;
  if (!inverseOf) {
    const through = createJoinTable(table, name, definition, target.table, target.name);
    return { ...common, through, isInverse: false };
  }
  const declared = target.table?.declaredRelations.get(inverseOf);
  const isOwningSide = declared?.kind === 'manyToMany' && !declared.inverseOf;
  const owning =
    isOwningSide && (relationOf(target.table as Table, inverseOf) as ManyToManyRelation);
  if (!owning || owning.target.table !== table) {
    throw table.definitionError(
      `${name} is the inverse of "${inverseOf}", so ${target.name} needs such a manyToMany that leads back`,
    );
  }
  const { table: joinTable, ownField, targetField } = owning.through;
  const through = { table: joinTable, ownField: targetField, targetField: ownField };
  return { ...common, through, isInverse: true };
}
