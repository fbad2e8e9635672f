import { column } from '../../schema/columns/column.ts';
import { currentUserId } from '../../work/scope.ts';
import { defineMixin } from './define-mixin.ts';

/** Turns a delete into an update, and hides such rows. */
export const SoftDeletes = defineMixin({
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
      : { isDeleted: true, deletedAt: new Date(), deletedBy: currentUserId() ?? null },
});
