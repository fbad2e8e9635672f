import type { Destination } from '../../schema/columns/column-value.ts';
import { fieldOf, snakeCase } from '../../schema/naming.ts';
import { type BuilderState, identifierOf, isBuilder } from './internals.ts';
import { type Mention, mentionsIn, type Source, tableOf } from './mentions.ts';

/**
 * The defined column that a name stands for, in the first of `queries` or those around it. It is
 * followed through joins, subqueries and CTEs, but not through raw SQL.
 */
export function findColumn(
  queries: readonly BuilderState[],
  column: unknown,
): Destination | undefined {
  const name = identifierOf(column);
  const [query, ...outer] = queries;
  if (!name || !query) return undefined;
  const qualifier = snakeCase(name.slice(0, Math.max(0, name.lastIndexOf('.'))));
  const joins = query._statements.filter(({ grouping }) => grouping === 'join') as Source[];

  for (const source of [query._single, ...joins]) {
    for (const mention of mentionsIn(source.table)) {
      if (qualifier && !isCalled(mention, qualifier)) continue;
      const found =
        tableOf(mention, source)?.destinationOf(fieldOf(name)) ??
        findInSubquery(subqueryOf(mention, queries), fieldOf(name));
      if (found || qualifier) return found;
    }
  }
  // A group of conditions has no table of its own.
  return qualifier || !query._single.table ? findColumn(outer, name) : undefined;
}

/** The plain entries of a query's select list. */
export function selectionsOf({ _statements: statements }: BuilderState): Mention[] {
  return statements
    .filter(({ grouping, distinctOn }) => grouping === 'columns' && !distinctOn)
    .filter(({ type }) => !type || type === 'pluck')
    .flatMap(({ value }) => mentionsIn(value));
}

function isCalled({ target, alias }: Mention, qualifier: string): boolean {
  if (alias) return snakeCase(alias) === qualifier;
  const lastPart = (name: string) => name.slice(name.lastIndexOf('.') + 1);
  return typeof target === 'string' && lastPart(snakeCase(target)) === lastPart(qualifier);
}

function subqueryOf({ target }: Mention, queries: readonly BuilderState[]): unknown {
  if (typeof target !== 'string') return target;
  return queries
    .flatMap(({ _statements: statements }) => statements)
    .find(({ grouping, alias }) => grouping === 'with' && alias === target)?.value;
}

function findInSubquery(subquery: unknown, field: string): Destination | undefined {
  if (!isBuilder(subquery)) return undefined;
  if (!subquery._statements.some(({ grouping }) => grouping === 'columns')) {
    return findColumn([subquery], field);
  }
  for (const { target, alias } of selectionsOf(subquery)) {
    if (typeof target !== 'string') continue;
    if (fieldOf(alias ?? target) === field) return findColumn([subquery], target);
    const found = target.endsWith('*') && findColumn([subquery], target.slice(0, -1) + field);
    if (found) return found;
  }
  return undefined;
}
