import { defineContract } from '../../kernel/injection/contract.ts';
import type { Access } from '../access/access.ts';
import type { Reference } from './entity.ts';

interface FindOptions {
  /** Keeps the members from being removed until the unit of work ends. */
  lock: boolean;
}

interface SearchOptions {
  /** Text to find in a member's name or email address. */
  readonly search?: string;
  /** The `nextCursor` of the previous page. */
  readonly cursor?: string;
  /** The most members in a page. */
  readonly pageSize: number;
}

/** Knows who belongs to the tenant in scope, for relations to `Member`. */
export interface MemberDirectory {
  /** The members among these user ids, with their names as labels. */
  find(ids: readonly string[], options: FindOptions): Promise<Reference[]>;
  /** One page of the members, in the order of their names. */
  search(query: SearchOptions): Promise<{ items: Reference[]; nextCursor: string | null }>;
}

/**
 * The users module provides it. The default reads the app's `UserDirectory`, and without one knows
 * only the caller. An app with memberships of its own provides one, and calls
 * `applyDeleteRules(Member, ids)` when a member leaves.
 */
export const MemberDirectory = defineContract<MemberDirectory>('core.member-directory');

export function directoryOfCaller(access: Access): MemberDirectory {
  const known = (): Reference[] =>
    access.user ? [{ id: access.user.id, label: access.user.name }] : [];
  return {
    find: async (ids) => known().filter(({ id }) => ids.includes(id)),
    search: async ({ search = '' }) => {
      const wanted = search.trim().toLowerCase();
      const items = known().filter(({ label }) => label?.toLowerCase().includes(wanted));
      return { items, nextCursor: null };
    },
  };
}
