import { type Access, type Account, InvalidError, type UserDirectory } from '@mortise/core';
import type { Invitations } from '@mortise/users/contracts';
import { z } from 'zod';
import { type JoinDependencies, joinByInvitation } from './accept-invitation.ts';
import { can, type MemberOut } from './contracts.ts';
import { toMember } from './member-service.ts';

export const NewMember = z.object({
  email: z.string().trim().toLowerCase().max(320).optional(),
  userId: z.string().trim().max(200).optional(),
});
type NewMember = z.output<typeof NewMember>;

interface Dependencies extends JoinDependencies {
  access: Access;
  invitations?: Invitations;
}

/** Adds an existing account to the current tenant, without asking its owner. */
export async function addAccount(input: NewMember, uses: Dependencies): Promise<MemberOut> {
  const { access, users, invitations } = uses;
  if (!input.email === !input.userId)
    throw new InvalidError('tenants.errors.emailOrId', { field: 'email' });
  // Ids can be guessed, which would show a tenant every account. And who can be invited has a say.
  if (input.userId || invitations) access.require(can.manage);

  const account = await findAccount(users, input);
  if (!account || (account.status ?? 'active') !== 'active')
    throw new InvalidError('tenants.errors.noAccount', { field: input.email ? 'email' : 'userId' });
  const member = toMember(account);
  await joinByInvitation({ userId: member.id, tenantId: access.requireTenant().id }, uses);
  return member;
}

async function findAccount(
  users: UserDirectory,
  { email, userId }: NewMember,
): Promise<Account | undefined> {
  if (userId) return users.find(userId);
  const { items } = await users.page({ page: 1, pageSize: 100, search: email });
  const matches = items.filter((account) => account.email?.toLowerCase() === email);
  if (matches.length > 1) throw new InvalidError('tenants.errors.sharedEmail', { field: 'email' });
  return matches[0];
}
