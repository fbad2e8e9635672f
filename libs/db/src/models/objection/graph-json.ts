import { type AnyQueryBuilder, Model } from 'objection';
import { isSql } from '../../schema/columns/column-value.ts';
import { checkJson } from '../../schema/columns/json.ts';
import type { Table } from '../../schema/table.ts';
import { findInOperations, internalsOf } from './internals.ts';

/**
 * Checks the JSON of a graph before Objection walks through it, and keeps `upsertGraph` from
 * skipping a change such as `0` to `false`, which it compares with `==`.
 */
export function withExactJson<Query extends AnyQueryBuilder>(query: Query): Query {
  const given = new Map<string, Model>();
  Model.traverse([...(findInOperations(query, 'models') ?? [])], (model) => {
    for (const field of jsonFieldsOf(model)) {
      const value = Reflect.get(model, field);
      if (value === undefined || isSql(value)) continue;
      checkJson(value, field);
      given.set(keyOf(model), model);
    }
  });
  if (given.size === 0) return query;

  const exact = query.clone();
  internalsOf(exact)
    .internalContext()
    .runAfter.push((result, read) => {
      if (!read.isInternal() || !Array.isArray(result)) return result;
      for (const stored of result) forgetLookalikes(stored, given.get(keyOf(stored)));
      return result;
    });
  return exact;
}

/** Objection writes a field whose stored value it does not know. */
function forgetLookalikes(stored: Model, wanted: Model | undefined): void {
  for (const field of wanted ? jsonFieldsOf(stored) : []) {
    const value = Reflect.get(wanted as Model, field);
    const isOtherType = value !== undefined && typeof value !== typeof Reflect.get(stored, field);
    if (isOtherType) Reflect.deleteProperty(stored, field);
  }
}

function jsonFieldsOf(model: Model): string[] {
  const { table } = model.constructor as { table?: Table };
  return [...(table?.columns ?? [])].flatMap(([field, { type }]) =>
    type.kind === 'json' ? field : [],
  );
}

function keyOf(model: Model): string {
  return `${(model.constructor as typeof Model).tableName} ${Reflect.get(model, 'id')}`;
}
