import { ConstraintError } from '@mortise/db';
import type { Access } from '../access/access.ts';
import type { TenantResolver } from '../access/tenants.ts';
import type { Reference } from '../records/entity.ts';
import { directoryOfCaller, type MemberDirectory } from '../records/member-directory.ts';
import { type Account, isActive, type UserDirectory } from './user-directory.ts';

const MAX_PAGE_SIZE = 100;

interface Dependencies {
  readonly access: Access;
  readonly multiTenant: boolean;
  readonly users: UserDirectory | undefined;
  /** Undefined while tenancy is off. */
  readonly tenants: TenantResolver | undefined;
}

/**
 * The default `MemberDirectory`: the app's accounts, narrowed to the tenant's members. An admin may
 * work in any tenant, so they can always be referred to, and are offered only to themselves.
 */
export function createMemberDirectory(dependencies: Dependencies): MemberDirectory {
  const { access, multiTenant, users, tenants } = dependencies;
  // Without memberships, a picker would offer the people of every tenant.
  if (!users || (multiTenant && !tenants?.memberIds)) return directoryOfCaller(access);
  return {
    async find(ids, { lock }) {
      const accounts = await findAll(users, ids);
      const members = new Set((await tenants?.memberIds?.({ among: ids, lock })) ?? ids);
      return accounts
        .filter(({ id, isAdmin }) => isAdmin || members.has(String(id)))
        .map(toReference);
    },
    async search({ search, cursor, pageSize }) {
      const page = pageOf(cursor);
      const members = await tenants?.memberIds?.({ lock: false });
      const ids = members && access.user?.isAdmin ? [...members, access.user.id] : members;
      if (ids?.length === 0) return { items: [], nextCursor: null };
      const { items, totalCount } = await users.page({ page, pageSize, search, sort: 'name' }, ids);
      return {
        items: among(items, ids).filter(isActive).map(toReference),
        nextCursor: page * pageSize < totalCount ? String(page + 1) : null,
      };
    },
  };
}

async function findAll(users: UserDirectory, ids: readonly string[]): Promise<Account[]> {
  const accounts: Account[] = [];
  for (let start = 0; start < ids.length; start += MAX_PAGE_SIZE) {
    const batch = ids.slice(start, start + MAX_PAGE_SIZE);
    const { items } = await users.page({ page: 1, pageSize: MAX_PAGE_SIZE }, batch);
    accounts.push(...among(items, batch));
  }
  return accounts;
}

/** A directory that overlooks `ids` must not show one tenant the people of another. */
function among(accounts: Account[], ids: readonly string[] | undefined): Account[] {
  const wanted = new Set(ids);
  return ids ? accounts.filter(({ id }) => wanted.has(String(id))) : accounts;
}

function pageOf(cursor: string | undefined): number {
  if (!cursor) return 1;
  if (/^[1-9]\d{0,5}$/.test(cursor)) return Number(cursor);
  const message = 'cursor is not from this list. Start again without it.';
  throw new ConstraintError('invalid', ['cursor'], message);
}

function toReference({ id, name }: Account): Reference {
  return { id: String(id), label: name };
}
