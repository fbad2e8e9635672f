import type { TableModel } from '../tables/define-table.ts';
import type { TableQuery } from '../tables/table-query.ts';

/** A reusable condition. Each is applied in parentheses of its own, so `orWhere` stays inside. */
export type Specification<M extends TableModel> = (query: TableQuery<M>) => unknown;

export function allOf<M extends TableModel>(...parts: Specification<M>[]): Specification<M> {
  return (query) => {
    for (const part of parts) query.where((group) => void part(group as never));
  };
}

export function anyOf<M extends TableModel>(...parts: Specification<M>[]): Specification<M> {
  return (query) => {
    query.whereRaw('false');
    for (const part of parts) query.orWhere((group) => void part(group as never));
  };
}

export function not<M extends TableModel>(part: Specification<M>): Specification<M> {
  return (query) => query.whereNot((group) => void part(group as never));
}
