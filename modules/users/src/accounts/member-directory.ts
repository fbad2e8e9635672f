import type { Access, Config, MemberDirectory } from '@mortise/core';
import type { Reference } from '@mortise/core/contracts';
import { currentKnex, type Knex, type Specification } from '@mortise/db';
import type { Memberships } from '../contracts.ts';
import { User } from '../models/user.ts';
import { normalizeSearch, userRepository } from './user-repository.ts';

const UUID = '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$';

interface Dependencies {
  memberships?: Memberships;
  config: Config;
  access: Access;
}

/**
 * The accounts that work in the tenant in scope. An admin may work in any tenant, so they can always
 * be referred to, and are offered only to themselves.
 */
export class AccountDirectory implements MemberDirectory {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async find(given: readonly string[], { lock }: { lock: boolean }): Promise<Reference[]> {
    const ids = given.filter((id) => User.table.fitsId(id));
    if (ids.length === 0) return [];
    const users = User.query().select('id', 'name', 'isAdmin').whereRaw('id = any(?)', [ids]);
    const members = this.#members()?.whereRaw('?? = any(?)', ['userId', ids]);
    if (lock) users.forKeyShare();
    if (!members) return (await users).map(toReference);
    if (!lock && isBesideUsers(members))
      return (await users.whereRaw('(is_admin or id::text in ?)', [members])).map(toReference);

    // Accounts before memberships, the order in which deleting an account locks them.
    const found = await users;
    const memberIds = new Set(await idsOf(lock ? members.forKeyShare() : members));
    return found.filter(({ id, isAdmin }) => isAdmin || memberIds.has(id)).map(toReference);
  }

  async search({
    search,
    cursor,
    pageSize,
  }: Parameters<MemberDirectory['search']>[0]): ReturnType<MemberDirectory['search']> {
    const { items, nextCursor } = await userRepository.cursorPage(
      { search: normalizeSearch(search), cursor, pageSize, sort: 'name' },
      (users) => users.where({ status: 'active' }),
      await this.#offered(),
    );
    return { items: items.map(toReference), nextCursor };
  }

  async #offered(): Promise<Specification<User>> {
    const members = this.#members();
    if (!members) return () => {};
    const { user } = this.#uses.access;
    const own = user?.isAdmin ? [user.id] : [];
    const listed = isBesideUsers(members) ? own : [...own, ...(await idsOf(members))];
    const ids = listed.filter((id) => User.table.fitsId(id));
    if (!isBesideUsers(members)) return (users) => users.whereRaw('id = any(?)', [ids]);
    // As UUIDs, so that a small tenant's accounts are found by their key.
    return (users) =>
      users.whereRaw(
        `id in (select case when user_id ~ ? then user_id::uuid end from ? as members
                union all select unnest(?::uuid[]))`,
        [UUID, members, ids],
      );
  }

  /** Undefined where every account is a member. */
  #members(): Knex.QueryBuilder | undefined {
    const { config, memberships } = this.#uses;
    return config.multiTenant ? memberships?.query() : undefined;
  }
}

/** Either module may have a database of its own. */
function isBesideUsers(query: Knex.QueryBuilder): boolean {
  return query.client === currentKnex(User.table.schema).client;
}

async function idsOf(members: Knex.QueryBuilder): Promise<string[]> {
  const rows: { userId: string }[] = await members;
  return rows.map(({ userId }) => userId);
}

function toReference({ id, name }: User): Reference {
  return { id, label: name };
}
