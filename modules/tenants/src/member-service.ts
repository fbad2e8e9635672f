import { type Events, NotFoundError } from '@mortise/core';
import type { ListQuery, Paged } from '@mortise/core/contracts';
import type { Users } from '@mortise/users/contracts';
import { type MemberOut, MemberRemoved, type Members } from './contracts.ts';
import type { TenantDirectory } from './directory.ts';
import { Membership } from './models/tenant.ts';

interface Dependencies {
  directory: TenantDirectory;
  events: Events;
  users: Users;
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
    if (!(await Membership.query().where({ userId }).delete()))
      throw new NotFoundError('tenants.errors.noMember');
    await this.#uses.events.publish(MemberRemoved, { userId });
    await this.#uses.directory.forgetMember(userId);
  }
}
