import { column } from '../../schema/columns/column.ts';
import { currentUserId } from '../../work/scope.ts';
import { defineBuiltInMixin } from './define-mixin.ts';

/**
 * Adds `createdAt`, `createdBy`, `updatedAt` and `updatedBy`, which are set from the clock and the
 * user in scope, and puts the table's changes on the change feed.
 *
 * @example
 * ```ts
 * import { Audited, column, compose, defineTable, MultiTenant, withUser } from '@mortise/db';
 *
 * const TaskTable = defineTable('tasks', 'task', { title: column.text() });
 * class Task extends compose(TaskTable, Audited, MultiTenant) {}
 *
 * const task = await withUser('ada', () => Task.query().insert({ title: 'Call back' }));
 * console.log(task.createdBy); // 'ada'
 * ```
 */
export const Audited = defineBuiltInMixin(
  { feature: 'audit', hasCacheableSql: true },
  {
    name: 'Audited',
    recordsChanges: true,
    columns: {
      createdAt: column.timestamp().defaultNow(),
      updatedAt: column.timestamp().defaultNow(),
      createdBy: column.text().nullable(),
      updatedBy: column.text().nullable(),
    },
    onInsert: () => {
      const now = new Date();
      const userId = currentUserId() ?? null;
      return { createdAt: now, updatedAt: now, createdBy: userId, updatedBy: userId };
    },
    onUpdate: () => ({ updatedAt: new Date(), updatedBy: currentUserId() ?? null }),
  },
);
