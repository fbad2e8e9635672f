import { defineContract, definePermissions, field, type Level } from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('permissions', ['view', 'manage', 'platform'], {
  platform: ['platform'],
});

/** Names such as `orders.view`, and wildcards such as `orders.*` or `*`. */
const GrantList = z.array(z.string().trim().max(200)).max(1000);

export const RoleCreate = z.object({ name: field.string(100), permissions: GrantList });
export type RoleCreate = z.output<typeof RoleCreate>;

export const RoleUpdate = RoleCreate.extend({ version: field.integer() }).partial();
export type RoleUpdate = z.output<typeof RoleUpdate>;

export const RoleOut = z.object({
  id: z.string(),
  name: z.string(),
  permissions: z.array(z.string()),
  version: z.int(),
});
export type RoleOut = z.output<typeof RoleOut>;

export const UserGrants = z.object({
  roleIds: z.array(field.id()).max(100).default([]),
  permissions: GrantList.default([]),
});
export type UserGrants = z.output<typeof UserGrants>;

/** A change is refused unless the caller holds all that it gives or takes away. */
export interface Roles {
  list(level: Level): Promise<RoleOut[]>;
  get(level: Level, id: string): Promise<RoleOut>;
  create(level: Level, input: RoleCreate): Promise<RoleOut>;
  update(level: Level, id: string, input: RoleUpdate): Promise<RoleOut>;
  delete(level: Level, id: string): Promise<void>;
  grantsOf(level: Level, userId: string): Promise<UserGrants>;
  assign(level: Level, userId: string, grants: UserGrants): Promise<void>;
}
export const Roles = defineContract<Roles>('permissions.roles');

/** Checks for any user, in the current tenant. For the caller, core's `Access` answers. */
export interface Permissions {
  userCan(userId: string, permission: string): Promise<boolean>;
  roleIdsOf(userId: string): Promise<readonly string[]>;
}
export const Permissions = defineContract<Permissions>('permissions');
