import {
  defineContract,
  defineEvent,
  definePermissions,
  field,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permissions to `view` and `manage` tenants, which need a platform-wide grant, and to list
 * (`viewMembers`) and invite, add or remove (`manageMembers`) the current tenant's members.
 */
export const can = definePermissions(
  'tenants',
  ['view', 'manage', 'viewMembers', 'manageMembers'],
  { platform: ['view', 'manage'] },
);

const lowerCase = () => z.string().trim().toLowerCase();
const Hostnames = z.array(lowerCase().check(z.hostname('tenants.errors.hostname'))).max(20);

/**
 * Validates a new tenant: its slug (lower-case letters, digits and hyphens), its name, and up to 20
 * hostnames that select it.
 */
export const TenantCreate = z.object({
  /** The tenant's id, stored in all of its rows, so it never changes. */
  slug: lowerCase()
    .max(63)
    .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'tenants.errors.slug'),
  name: field.string(100),
  hostnames: Hostnames.optional(),
});
/** The input of `Tenants.create`. */
export type TenantCreate = z.output<typeof TenantCreate>;

/** Validates a change to a tenant. Every field is optional, and `hostnames` replaces the list. */
export const TenantUpdate = z
  .object({ name: field.string(100), active: z.boolean(), hostnames: Hostnames })
  .partial();
/** The input of `Tenants.update`. Omitted fields are left as they are. */
export type TenantUpdate = z.output<typeof TenantUpdate>;

/** The response schema of a tenant. Nobody can enter one that is not `active`. */
export const TenantOut = z.object({
  slug: z.string(),
  name: z.string(),
  active: z.boolean(),
  hostnames: z.array(z.string()),
});
/** A tenant as `Tenants` returns it. */
export type TenantOut = z.output<typeof TenantOut>;

/** The response schema of a tenant in the tenant switcher: only its slug and name. */
export const TenantName = TenantOut.pick({ slug: true, name: true });
/** A tenant's slug and name. */
export type TenantName = z.output<typeof TenantName>;

/** The response schema of a member: only the fields of an account that its tenant may see. */
export const MemberOut = z.object({ id: z.string(), name: z.string(), email: z.string() });
/** A member as `Members.page` returns it. `id` is the user's id, and `email` may be empty. */
export type MemberOut = z.output<typeof MemberOut>;

/**
 * Published by `Tenants.create`. The new tenant is not in scope, so use `withTenant(slug, …)` to
 * create rows in it. It is not published for the tenant `default`.
 */
export const TenantCreated = defineEvent('tenants.created', z.object({ slug: z.string() }), {
  level: 'platform',
});
/**
 * Published by `Members.remove`, with that tenant in scope. Deleting an account publishes
 * `UserDeleted` instead.
 */
export const MemberRemoved = defineEvent('tenants.memberRemoved', z.object({ userId: z.string() }));

/**
 * Reads, creates and changes tenants. It checks no permissions, so guard your endpoint.
 *
 * @example
 * ```ts
 * import { endpoint } from '@mortise/core';
 * import { can, TenantOut, Tenants } from '@mortise/tenants/contracts';
 *
 * export const suspendTenant = endpoint({
 *   route: 'POST /:slug/suspend',
 *   permission: can.manage,
 *   returns: TenantOut,
 *   uses: { tenants: Tenants },
 *   handle: ({ params, tenants }) => tenants.update(params.slug, { active: false }),
 * });
 * ```
 */
export interface Tenants {
  /**
   * Lists one page of tenants, active or not, newest first by default. It searches `name` and
   * `slug`, and sorts by those, `active` or `id`.
   *
   * @throws `ConstraintError` if `query.sort` names any other field.
   */
  page(query: ListQuery): Promise<Paged<TenantOut>>;
  /**
   * Returns the tenant, active or not. The slug's letter case is ignored.
   *
   * @throws `NotFoundError` if there is no such tenant.
   */
  get(slug: string): Promise<TenantOut>;
  /**
   * Creates an active tenant without members, and publishes `TenantCreated`. It does not validate
   * `input`, so parse that with `TenantCreate`.
   *
   * @throws `ConstraintError` with the code `duplicate` if the slug is taken.
   * @throws `ConflictError` if one of the hostnames belongs to another tenant.
   */
  create(input: TenantCreate): Promise<TenantOut>;
  /**
   * Changes the given fields. Deactivating a tenant blocks all access to it and deletes nothing.
   *
   * @throws `NotFoundError` if there is no such tenant.
   * @throws `ConflictError` if one of the hostnames belongs to another tenant.
   */
  update(slug: string, input: TenantUpdate): Promise<TenantOut>;
}
/** Inject this to manage tenants. The `tenants` module provides it. */
export const Tenants = defineContract<Tenants>('tenants');

/**
 * Manages the members of the tenant in scope. It does not check `can`, so guard your endpoint.
 * Every method throws `TenantError` if no tenant is in scope.
 *
 * @example
 * ```ts
 * import { withTenant } from '@mortise/db';
 * import type { Members } from '@mortise/tenants/contracts';
 *
 * export function addToBranch(members: Members, userId: string): Promise<void> {
 *   return withTenant('branch', () => members.add(userId));
 * }
 * ```
 */
export interface Members {
  /**
   * Lists one page of members. It searches and sorts as `UserDirectory.page` does.
   *
   * @throws `ConstraintError` if `query.sort` names a field that is not sortable.
   */
  page(query: ListQuery): Promise<Paged<MemberOut>>;
  /** Whether the user is a member. An admin can enter a tenant without being one. */
  has(userId: string): Promise<boolean>;
  /** Adds the user, without an invitation. Does nothing if they are a member already. */
  add(userId: string): Promise<void>;
  /**
   * Removes the member, publishes `MemberRemoved`, applies the `onDelete` rules of the relations to
   * `Member`, and revokes their credentials for this tenant.
   *
   * @throws `NotFoundError` if the user is not a member.
   * @throws `ConstraintError` with the code `in_use` if a relation with the rule `restrict` refers
   * to the member.
   * @throws `AggregateError` if a subscriber refuses. The `permissions` module does so for a member
   * who holds more than the caller, and for the last holder of `permissions.manage`.
   */
  remove(userId: string): Promise<void>;
}
/** Inject this to manage the current tenant's members. The `tenants` module provides it. */
export const Members = defineContract<Members>('tenants.members');
