import { column, defineTable } from '@mortise/db';

/** Counted by email address, so that a lockout does not reveal whether an account exists. */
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
