import { type Access, type Config, NotFoundError } from '@mortise/core';
import type { Level } from '@mortise/core/contracts';
import { defineContract, type ListQuery, type Paged } from '@mortise/core/contracts';
import type { MemberOut, Members } from '@mortise/tenants/contracts';
import type { Users } from '@mortise/users/contracts';
import { can } from './contracts.ts';

interface Dependencies {
  users?: Users;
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
    const source = this.#isConfined(level) ? members : users;
    return (
      (await source?.page(query)) ?? { items: [], totalCount: 0, page: 1, pageSize: query.pageSize }
    );
  }

  /** Without the users module, the app has accounts of its own, and any id is taken. */
  async get(level: Level, id: string): Promise<MemberOut> {
    const { users, members } = this.#uses;
    const isConfined = this.#isConfined(level);
    if (!users) return { id, name: id, email: '' };
    const user = await users.find(id);
    if (user && (!isConfined || (await members?.has(user.id)))) return user;
    throw new NotFoundError('permissions.errors.noPerson');
  }

  #isConfined(level: Level): boolean {
    if (level === 'platform') this.#uses.access.require(can.platform);
    return level === 'tenant' && this.#uses.config.multiTenant;
  }
}

export const People = defineContract<PeopleService>('permissions.people');
