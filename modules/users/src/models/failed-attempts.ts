import { column, defineTable } from '@mortise/db';

/** Counted by address and not by account, so that a lockout says nothing about who has one. */
export class FailedAttempts extends defineTable(
  'users',
  'failed_attempts',
  {
    emailHash: column.text().unique(),
    count: column.integer(),
    lastAt: column.timestamp().indexed(),
  },
  { global: true },
) {}
