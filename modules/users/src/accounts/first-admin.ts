import { randomBytes } from 'node:crypto';
import { Config, command, using } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { afterCommit, holdLock } from '@mortise/db';
import { z } from 'zod';
import { Password } from '../contracts.ts';
import { removeSecondFactors } from '../models/factors.ts';
import { User } from '../models/user.ts';
import { type AccountService, Accounts } from './account-service.ts';

const Variables = z.object({
  MORTISE_ADMIN_EMAIL: field.email().default('admin@example.com').describe('an email address'),
  MORTISE_ADMIN_PASSWORD: Password.optional().describe('8 to 256 characters long'),
});

const uses = { accounts: Accounts, config: Config };

export const ensureFirstAdmin = using(uses, async ({ accounts, config }) => {
  const { MORTISE_ADMIN_EMAIL: email, MORTISE_ADMIN_PASSWORD: password } = config.read(Variables);
  // The lock ensures that only one of several starting hosts creates the admin.
  await holdLock('users.first-admin', 'users');
  if (await User.query().limit(1).first()) return;
  const report = await createOrUnlockAdmin(accounts, email, password);
  // A generated password bypasses the logger, whose output is often stored.
  if (!password) await afterCommit(() => console.log(`\n${report}\n`));
});

export const createAdmin = command({
  summary: 'Create or unlock an admin, with MORTISE_ADMIN_PASSWORD or a generated password',
  options: z.object({ email: field.email().optional() }),
  uses,
  handle: ({ options, accounts, config }) => {
    const { MORTISE_ADMIN_EMAIL, MORTISE_ADMIN_PASSWORD } = config.read(Variables);
    return createOrUnlockAdmin(
      accounts,
      options.email ?? MORTISE_ADMIN_EMAIL,
      MORTISE_ADMIN_PASSWORD,
    );
  },
});

async function createOrUnlockAdmin(
  accounts: AccountService,
  email: string,
  configuredPassword: string | undefined,
): Promise<string> {
  const password = configuredPassword ?? randomBytes(15).toString('base64url');
  const existing = await User.query().findOne({ email });
  if (existing) {
    await removeSecondFactors(existing.id);
    const admin = await accounts.change(existing, { isAdmin: true, status: 'active' });
    await accounts.setPassword(admin, password, 'resetForced');
  } else {
    await accounts.create({ email, name: 'Admin', password, isAdmin: true });
  }
  if (configuredPassword) return `Sign in as ${email} with MORTISE_ADMIN_PASSWORD`;
  return `Sign in as ${email} with this password, shown only now: ${password}`;
}
