import type { Knex } from 'knex';
import { isSql } from '../../schema/columns/column-value.ts';
import { withScopeSync } from '../../work/scope.ts';
import { type BuilderState, trustedRaw } from './internals.ts';
import { isPlainObject } from './mentions.ts';

/** The SQL of all that a write reads on its caller's behalf: conditions, order, computed values and RETURNING. */
export function ownExpressionsOf(client: Knex.Client, write: BuilderState): string {
  const { insert, update, counter, merge, returning } = write._single;
  const values = [insert, update, counter, merge?.updates]
    .flat()
    .flatMap((row) => (isPlainObject(row) ? Object.values(row) : []));
  // The rows of `*` are masked once they have arrived.
  const returned = [returning ?? []]
    .flat()
    .filter((each) => typeof each !== 'string' || !/(^|\.)\*$/.test(each));
  const probe = Object.assign(client.queryBuilder() as Knex.QueryBuilder, {
    _statements: write._statements.filter(({ grouping }) => /^(where|order|with)$/.test(grouping)),
  });
  const computed = values.filter(isSql).map((value) => trustedRaw(client, '?', [value]));
  probe.select([...computed, ...returned] as string[]);
  // What a policy adds to a subquery is not the caller's SQL.
  return withScopeSync({ skipsPolicies: true }, () => probe.toSQL().sql);
}
