import { column, defineTable } from '@mortise/db';

/** A single-use link that was sent to an email address. */
export class Link extends defineTable(
  'users',
  'link',
  {
    tokenHash: column.text().unique(),
    purpose: column.enum(['invitation', 'reset', 'confirmation']),
    email: column.string(254).indexed(),
    userId: column.uuid().nullable().indexed(),
    invitingUserId: column.text().nullable().indexed(),
    invitingTenantId: column.text().nullable().indexed(),
    invitingTenantName: column.text().nullable(),
    /** It was delivered by email, so using it proves access to the mailbox. */
    wasMailed: column.boolean(),
    expiresAt: column.timestamp().indexed(),
  },
  { global: true },
) {}
