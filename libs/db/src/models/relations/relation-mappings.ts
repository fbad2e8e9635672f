import { Model, type RelationMappings } from 'objection';
import { type Relation, relationsOf } from '../../schema/relations.ts';
import type { Table } from '../../schema/table.ts';

/** Objection's form of the relations that stay inside the module. */
export function relationMappingsOf(table: Table): RelationMappings {
  const own = table.fullName;
  const mappings = [...relationsOf(table)].flatMap(([name, relation]) => {
    const { table: target, model: modelClass } = relation.target;
    return target ? [[name, { modelClass, ...joinOf(own, target.fullName, relation) }]] : [];
  });
  return Object.fromEntries(mappings);
}

function joinOf(own: string, other: string, relation: Relation): object {
  switch (relation.kind) {
    case 'belongsTo':
      return {
        relation: Model.BelongsToOneRelation,
        join: { from: `${own}.${relation.field}`, to: `${other}.id` },
      };
    case 'hasMany':
      return {
        relation: Model.HasManyRelation,
        join: { from: `${own}.id`, to: `${other}.${relation.field}` },
      };
    case 'manyToMany': {
      const { table, ownField, targetField } = relation.through;
      const through = {
        from: `${table.fullName}.${ownField}`,
        to: `${table.fullName}.${targetField}`,
      };
      return {
        relation: Model.ManyToManyRelation,
        join: { from: `${own}.id`, through, to: `${other}.id` },
      };
    }
  }
}
