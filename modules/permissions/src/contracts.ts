import { defineContract, definePermissions, field, type Level } from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permissions to `view` and `manage` roles and grants. Doing either at the platform level also
 * needs `platform`, which only a platform-wide grant gives.
 */
export const can = definePermissions('permissions', ['view', 'manage', 'platform'], {
  platform: ['platform'],
});

/** Names such as `orders.view`, and wildcards such as `orders.*` or `*`. */
const GrantList = z.array(z.string().trim().max(200)).max(1000);

/**
 * Validates a new role. `permissions` has names such as `orders.view`, and wildcards such as
 * `orders.*` or `*`.
 */
export const RoleCreate = z.object({ name: field.string(100), permissions: GrantList });
/** The input of `Roles.create`. */
export type RoleCreate = z.output<typeof RoleCreate>;

/**
 * Validates a change to a role. Every field is optional. `permissions` replaces the list, and
 * `version` turns on optimistic locking.
 */
export const RoleUpdate = RoleCreate.extend({ version: field.integer() }).partial();
/** The input of `Roles.update`. Omitted fields are left as they are. */
export type RoleUpdate = z.output<typeof RoleUpdate>;

/** The response schema of a role. Send its `version` back with a change, for optimistic locking. */
export const RoleOut = z.object({
  id: z.string(),
  name: z.string(),
  permissions: z.array(z.string()),
  version: z.int(),
});
/** A role as `Roles` returns it. */
export type RoleOut = z.output<typeof RoleOut>;

/**
 * Validates a user's roles (`roleIds`) and direct grants (`permissions`) at one level. Both default
 * to empty lists.
 */
export const UserGrants = z.object({
  roleIds: z.array(field.id()).max(100).default([]),
  permissions: GrantList.default([]),
});
/** A user's roles and direct grants at one level. */
export type UserGrants = z.output<typeof UserGrants>;

/**
 * Manages roles and assigns them to users: role-based access control.
 *
 * The level `tenant` means the tenant in scope, and throws `TenantError` if there is none. The
 * level `platform` means all tenants, and throws `ForbiddenError` unless the caller holds
 * `permissions.platform`. It does not check `can.view` or `can.manage`, so guard your endpoint. A
 * caller can only grant or revoke permissions that they hold themselves.
 *
 * @example
 * ```ts
 * import type { Roles } from '@mortise/permissions/contracts';
 *
 * export async function appointClerk(roles: Roles, userId: string): Promise<void> {
 *   const clerk = await roles.create('tenant', { name: 'Clerk', permissions: ['orders.*'] });
 *   const current = await roles.grantsOf('tenant', userId);
 *   await roles.assign('tenant', userId, { ...current, roleIds: [...current.roleIds, clerk.id] });
 * }
 * ```
 */
export interface Roles {
  /** Lists all roles at this level, by name. */
  list(level: Level): Promise<RoleOut[]>;
  /**
   * Returns one role.
   *
   * @throws `NotFoundError` if there is no such role at this level.
   */
  get(level: Level, id: string): Promise<RoleOut>;
  /**
   * Creates a role that nobody has yet.
   *
   * @throws `InvalidError` if a permission is unknown, or cannot be granted at this level.
   * @throws `ForbiddenError` if the caller does not hold one of the permissions.
   * @throws `ConstraintError` with the code `duplicate` if the name is taken.
   */
  create(level: Level, input: RoleCreate): Promise<RoleOut>;
  /**
   * Changes a role, for all users who have it.
   *
   * @throws `NotFoundError` if there is no such role at this level.
   * @throws `InvalidError` if an added permission is unknown, or cannot be granted at this level.
   * @throws `ForbiddenError` if the caller does not hold one of its old or new permissions.
   * @throws `VersionConflictError` if `input.version` is not the current one.
   * @throws `ConstraintError` with the code `duplicate` if the name is taken.
   * @throws `ConflictError` if nobody would be left with `permissions.manage`, unless the caller is
   * an admin.
   */
  update(level: Level, id: string, input: RoleUpdate): Promise<RoleOut>;
  /**
   * Deletes a role, and removes it from all users who have it.
   *
   * @throws `NotFoundError` if there is no such role at this level.
   * @throws `ForbiddenError` if the caller does not hold one of its permissions.
   * @throws `ConflictError` if nobody would be left with `permissions.manage`, unless the caller is
   * an admin.
   */
  delete(level: Level, id: string): Promise<void>;
  /** Returns the user's roles and direct grants at this level. Both are empty for an unknown id. */
  grantsOf(level: Level, userId: string): Promise<UserGrants>;
  /**
   * Replaces the user's roles and direct grants at this level. It does not check that the user
   * exists or is a member.
   *
   * @throws `InvalidError` if a role is unknown, or an added permission cannot be granted here.
   * @throws `ForbiddenError` if the caller does not hold all that the user had and will have.
   * @throws `ConflictError` if nobody would be left with `permissions.manage`, unless the caller is
   * an admin.
   */
  assign(level: Level, userId: string, grants: UserGrants): Promise<void>;
}
/** Inject this to manage roles and grants. The `permissions` module provides it. */
export const Roles = defineContract<Roles>('permissions.roles');

/**
 * Checks the permissions of any user, in the tenant in scope. To check the caller, use `Access`
 * from `@mortise/core`.
 *
 * @example
 * ```ts
 * import { InvalidError } from '@mortise/core';
 * import type { Permissions } from '@mortise/permissions/contracts';
 *
 * export async function requireApprover(permissions: Permissions, userId: string): Promise<void> {
 *   if (!(await permissions.userCan(userId, 'orders.edit'))) throw new InvalidError();
 * }
 * ```
 */
export interface Permissions {
  /**
   * Whether the user has the permission through a role, a direct grant or being an admin. False for
   * a permission that no module declares and, with the `users` module, for an unknown or inactive
   * user.
   */
  userCan(userId: string, permission: string): Promise<boolean>;
  /** The ids of the user's roles in the tenant in scope, and of their platform-wide roles. */
  roleIdsOf(userId: string): Promise<readonly string[]>;
}
/** Inject this to check another user's permissions. The `permissions` module provides it. */
export const Permissions = defineContract<Permissions>('permissions');
