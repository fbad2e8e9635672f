import { type Events, NotFoundError, type Revocations } from '@mortise/core';
import { type ListQuery, Member, type Paged } from '@mortise/core/contracts';
import { applyDeleteRules } from '@mortise/db';
import type { Users } from '@mortise/users/contracts';
import { type MemberOut, MemberRemoved, type Members } from './contracts.ts';
import type { TenantDirectory } from './directory.ts';
import { Membership } from './models/tenant.ts';

interface Dependencies {
  directory: TenantDirectory;
  events: Events;
  users: Users;
  revocations: Revocations;
}

export class MemberService implements Members {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page(query: ListQuery): Promise<Paged<MemberOut>> {
    const memberships = await Membership.query().select('userId');
    return this.#uses.users.page(
      query,
      memberships.map(({ userId }) => userId),
    );
  }

  async has(userId: string): Promise<boolean> {
    return !!(await Membership.query().findOne({ userId }));
  }

  async add(userId: string): Promise<void> {
    await Membership.query().insert({ userId }).onConflict('userId').ignore();
    await this.#uses.directory.forgetMember(userId);
  }

  async remove(userId: string): Promise<void> {
    // First, since it waits for writes that are assigning this member, and makes later ones wait.
    const [membership] = await Membership.query().where({ userId }).delete().returning('*');
    if (!membership) throw new NotFoundError('tenants.errors.noMember');
    await this.#uses.events.publish(MemberRemoved, { userId });
    await applyDeleteRules(Member, [userId]);
    await this.#uses.revocations.revoke({
      reason: 'memberRemoved',
      userId,
      tenantId: membership.tenantId,
    });
    await this.#uses.directory.forgetMember(userId);
  }
}
