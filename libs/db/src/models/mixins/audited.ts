import { column } from '../../schema/columns/column.ts';
import { currentUserId } from '../../work/scope.ts';
import { defineMixin } from './define-mixin.ts';

/** Stamps who made and last changed a row, and when, and feeds the change feed. */
export const Audited = defineMixin({
  name: 'Audited',
  recordsChanges: true,
  columns: {
    createdAt: column.timestamp().defaultNow(),
    updatedAt: column.timestamp().defaultNow(),
    createdBy: column.text().nullable(),
    updatedBy: column.text().nullable(),
  },
  onInsert: () => {
    const [now, userId] = [new Date(), currentUserId() ?? null];
    return { createdAt: now, updatedAt: now, createdBy: userId, updatedBy: userId };
  },
  onUpdate: () => ({ updatedAt: new Date(), updatedBy: currentUserId() ?? null }),
});
