import {
  type Account,
  type Events,
  NotFoundError,
  type Revocations,
  type UserDirectory,
} from '@mortise/core';
import { type ListQuery, Member, type Paged } from '@mortise/core/contracts';
import { applyDeleteRules } from '@mortise/db';
import { type MemberOut, MemberRemoved, type Members } from './contracts.ts';
import type { TenantDirectory } from './directory.ts';
import { Membership } from './models/tenant.ts';

interface Dependencies {
  directory: TenantDirectory;
  events: Events;
  users: UserDirectory;
  revocations: Revocations;
}

export class MemberService implements Members {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page(query: ListQuery): Promise<Paged<MemberOut>> {
    const ids = await memberIds({ lock: false });
    const page = await this.#uses.users.page(query, ids);
    // A directory that overlooks `ids` must not show one tenant the people of another.
    const known = new Set(ids);
    return { ...page, items: page.items.map(toMember).filter(({ id }) => known.has(id)) };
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

export async function memberIds({
  among,
  lock,
}: {
  among?: readonly string[];
  lock: boolean;
}): Promise<string[]> {
  const query = Membership.query().select('userId');
  if (among) query.whereRaw('user_id = any(?)', [[...among]]);
  if (lock) query.forKeyShare();
  return (await query).map(({ userId }) => userId);
}

export function toMember({ id, name, email }: Account): MemberOut {
  return { id: String(id), name, email: email ?? '' };
}
