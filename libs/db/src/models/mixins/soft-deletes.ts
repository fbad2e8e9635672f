import { column } from '../../schema/columns/column.ts';
import { cascadeIn } from '../../schema/internal-options.ts';
import { currentUserId } from '../../work/scope.ts';
import { defineBuiltInMixin } from './define-mixin.ts';

/**
 * Turns a delete into an update of `isDeleted`, `deletedAt` and `deletedBy`, and hides such rows.
 * Only declared relations cascade.
 *
 * @example
 * ```ts
 * import { column, compose, defineTable, MultiTenant, SoftDeletes } from '@mortise/db';
 *
 * const TaskTable = defineTable('tasks', 'task', { title: column.text() });
 * class Task extends compose(TaskTable, MultiTenant, SoftDeletes) {}
 *
 * await Task.query().where('title', 'Call back').delete();
 * const deleted = await Task.query().onlyDeleted();
 * await Task.query().where('title', 'Call back').restore();
 * ```
 */
export const SoftDeletes = defineBuiltInMixin(
  { feature: 'softDeletes', hasCacheableSql: true },
  {
    name: 'SoftDeletes',
    columns: {
      isDeleted: column.boolean().default(false),
      deletedAt: column.timestamp().nullable(),
      deletedBy: column.text().nullable(),
    },
    filter: ({ operation, options, ref, sql }) => {
      const live = sql('not ??', [ref('isDeleted')]);
      // Deleting again must not overwrite who deleted the row first.
      if (operation === 'delete' && !options.hard) {
        return options.deleted === 'only' ? sql('false') : live;
      }
      if (options.restore || options.deleted === 'only') return sql('??', [ref('isDeleted')]);
      return options.hard || options.deleted === 'include' ? undefined : live;
    },
    onUpdate: ({ options }) =>
      options.restore ? { isDeleted: false, deletedAt: null, deletedBy: null } : undefined,
    onDelete: ({ options }) =>
      options.hard
        ? undefined
        : {
            isDeleted: true,
            deletedAt: cascadeIn(options)?.deletedAt ?? new Date(),
            deletedBy: currentUserId() ?? null,
          },
  },
);
