import { Audited, column, compose, defineTable } from '@mortise/db';
import { UserStatus } from '../contracts.ts';

const UserTable = defineTable(
  'users',
  'user',
  {
    email: column.string(254).unique(),
    name: column.string(100),
    /** Null after a forced reset. */
    passwordHash: column.text().nullable().sensitive(),
    status: column.enum(UserStatus.options).default('active'),
    isAdmin: column.boolean().default(false),
    emailConfirmed: column.boolean().default(false),
    /** The account's user chose its email address, and has not proved that it is theirs. */
    emailInDoubt: column.boolean().default(false),
    pendingEmail: column.string(254).nullable(),
  },
  { global: true },
);

export class User extends compose(UserTable, Audited) {}

/** Whether the account is known to belong to the owner of its email address. */
export function hasProvenEmail({ emailConfirmed, emailInDoubt }: User): boolean {
  return emailConfirmed && !emailInDoubt;
}
