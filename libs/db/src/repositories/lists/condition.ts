/** A test of rows as raw SQL, with its bindings by position or by name. */
export interface Condition {
  readonly sql: string;
  readonly bindings: readonly unknown[] | Readonly<Record<string, unknown>>;
}

/** A condition with positional bindings, which can be joined with others. */
export interface Term extends Condition {
  readonly bindings: readonly unknown[];
}

export function term(sql: string, ...bindings: unknown[]): Term {
  return { sql, bindings };
}

export function joinTerms(terms: readonly Term[], operator: 'and' | 'or'): Term {
  if (terms.length === 0) return term(operator === 'and' ? 'true' : 'false');
  const sql = terms.map((each) => `(${each.sql})`).join(` ${operator} `);
  return { sql, bindings: terms.flatMap(({ bindings }) => bindings) };
}

/** Named placeholders for columns, with their bindings. */
export function namedColumns(columns: readonly string[]): {
  placeholders: string[];
  bindings: Record<string, string>;
} {
  return {
    placeholders: columns.map((_, index) => `:column${index}:`),
    bindings: Object.fromEntries(columns.map((column, index) => [`column${index}`, column])),
  };
}

/** Adds the conditions to a query of Knex or Objection. */
export function whereAll<Query extends { whereRaw(sql: string, bindings: never): unknown }>(
  query: Query,
  conditions: readonly Condition[],
): Query {
  for (const { sql, bindings } of conditions) query.whereRaw(`(${sql})`, bindings as never);
  return query;
}
