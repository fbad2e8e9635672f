import { z } from 'zod';
import { defineEvent } from '../events/event.ts';

/**
 * Published just before an account is deleted, in the same transaction. Subscribe to remove what
 * your module stores about the user. A subscriber that throws prevents the deletion, unless it is
 * durable.
 *
 * @example
 * ```ts
 * import { subscribe } from '@mortise/core';
 * import { UserDeleted } from '@mortise/core/contracts';
 * import { column, defineTable } from '@mortise/db';
 *
 * class Note extends defineTable('notes', 'note', { userId: column.text() }, { global: true }) {}
 *
 * export const deleteNotes = subscribe(UserDeleted, {}, ({ userId }) =>
 *   Note.query().where({ userId }).delete(),
 * );
 * ```
 */
export const UserDeleted = defineEvent('users.deleted', z.object({ userId: z.string() }), {
  level: 'platform',
});
