import type { TableModel } from '../../models/define-table.ts';
import { applySpecification } from '../../models/objection/apply-specification.ts';
import type { TableQuery } from '../../models/table-query.ts';

/**
 * A reusable part of a query. Its conditions get parentheses of their own, so `orWhere` stays
 * inside. All else, such as `onlyDeleted`, a join or a lock, applies to the whole query. It must
 * change the query that it gets, and cannot be async or write.
 *
 * @example
 * ```ts
 * import { column, defineTable, not, Repository, type Specification } from '@mortise/db';
 *
 * class Task extends defineTable('tasks', 'task', { done: column.boolean() }, { global: true }) {}
 *
 * const isDone: Specification<Task> = (query) => query.where('done', true);
 * const open = await new Repository(Task).list(not(isDone));
 * ```
 */
export type Specification<M extends TableModel> = (query: TableQuery<M>) => unknown;

/** Matches the rows that meet every part, and all rows if there is none. */
export function allOf<M extends TableModel>(...parts: Specification<M>[]): Specification<M> {
  return (query) => {
    for (const part of parts) applySpecification(part, query);
  };
}

/**
 * Matches the rows that meet at least one part, and no row if there is none. The parts can hold
 * conditions only.
 */
export function anyOf<M extends TableModel>(...parts: Specification<M>[]): Specification<M> {
  return (query) => {
    query.whereRaw('false');
    for (const part of parts) query.orWhere(asCondition(part));
  };
}

/**
 * Matches the rows that do not meet a part, which can hold conditions only. As in SQL, a row whose
 * compared column is null meets neither.
 */
export function not<M extends TableModel>(part: Specification<M>): Specification<M> {
  return (query) => query.whereNot(asCondition(part));
}

/** Knex leaves an empty group out, whereas a part without conditions matches every row. */
function asCondition<M extends TableModel>(part: Specification<M>): (group: unknown) => void {
  return (group) => applySpecification(part, (group as TableQuery<M>).whereRaw('true'));
}
