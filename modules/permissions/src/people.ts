import {
  type Access,
  type Account,
  type Config,
  NotFoundError,
  type UserDirectory,
} from '@mortise/core';
import type { Level } from '@mortise/core/contracts';
import { defineContract, type ListQuery, type Paged } from '@mortise/core/contracts';
import type { MemberOut, Members } from '@mortise/tenants/contracts';
import { can } from './contracts.ts';

interface Dependencies {
  users?: UserDirectory;
  members?: Members;
  config: Config;
  access: Access;
}

/** Who can be given a role: a tenant's members, or for the platform everyone. */
export class PeopleService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page(level: Level, query: ListQuery): Promise<Paged<MemberOut>> {
    const { users, members } = this.#uses;
    this.#requireLevel(level);
    const source = this.#isMembersOnly(level) ? members : users;
    if (!source) return { items: [], totalCount: 0, page: 1, pageSize: query.pageSize };
    const page = await source.page(query);
    return { ...page, items: page.items.map(toPerson) };
  }

  /** Without a user directory, any id is accepted. */
  async get(level: Level, id: string): Promise<MemberOut> {
    const { users, members } = this.#uses;
    this.#requireLevel(level);
    if (!users) return { id, name: id, email: '' };
    const user = await users.find(id);
    if (user && (!this.#isMembersOnly(level) || (await members?.has(String(user.id)))))
      return toPerson(user);
    throw new NotFoundError('permissions.errors.noPerson');
  }

  #requireLevel(level: Level): void {
    if (level === 'platform') this.#uses.access.require(can.platform);
  }

  #isMembersOnly(level: Level): boolean {
    return level === 'tenant' && this.#uses.config.multiTenant;
  }
}

function toPerson({ id, name, email }: Account): MemberOut {
  return { id: String(id), name, email: email ?? '' };
}

export const People = defineContract<PeopleService>('permissions.people');
