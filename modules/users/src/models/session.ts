import { column, defineTable } from '@mortise/db';

export class Session extends defineTable(
  'users',
  'session',
  {
    tokenHash: column.text().unique(),
    // Not a reference: sessions end before their user is deleted, and an orphan signs nobody in.
    userId: column.uuid().indexed(),
    device: column.text(),
    /** The IP address of the sign-in. */
    address: column.text(),
    startedAt: column.timestamp().defaultNow().indexed(),
    lastSeenAt: column.timestamp().defaultNow(),
  },
  { global: true },
) {}
