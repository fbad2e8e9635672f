import { column } from '../../schema/columns/column.ts';
import { defineBuiltInMixin } from './define-mixin.ts';

/**
 * Optimistic locking: adds a `version` that starts at 1 and rises with each update. A write that
 * expects another version throws a `VersionConflictError`.
 *
 * @example
 * ```ts
 * import { column, compose, defineTable, MultiTenant, Versioned } from '@mortise/db';
 *
 * const TaskTable = defineTable('tasks', 'task', { title: column.text() });
 * class Task extends compose(TaskTable, MultiTenant, Versioned) {}
 *
 * const { id, version } = await Task.query().insert({ title: 'Call back' });
 * await Task.query().findById(id).expectVersion(version).patch({ title: 'Call again' });
 * ```
 */
export const Versioned = defineBuiltInMixin(
  { feature: 'optimisticLocking', hasCacheableSql: true },
  {
    name: 'Versioned',
    columns: { version: column.integer().default(1) },
    onUpdate: ({ ref, sql }) => ({ version: sql('?? + 1', [ref('version')]) }),
  },
);
