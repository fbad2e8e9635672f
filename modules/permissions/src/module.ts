import {
  Access,
  Caches,
  Config,
  defineModule,
  Grants,
  optional,
  provide,
  provideFrom,
  Registry,
  subscribe,
  TenantStatus,
  UserDirectory,
} from '@mortise/core';
import { MemberRemoved, Members } from '@mortise/tenants/contracts';
import { PersonalData, UserDeleted } from '@mortise/users/contracts';
import { can, Permissions, Roles } from './contracts.ts';
import { GrantStore, StoredGrants } from './grant-store.ts';
import { removeGrantsEverywhere } from './last-admin.ts';
import { People, PeopleService } from './people.ts';
import { createPermissions } from './permission-checks.ts';
import { RoleService } from './role-service.ts';

const NO_GRANTS = { roleIds: [], permissions: [] };

export default defineModule({
  name: 'permissions',
  routePrefix: '/api/permissions',
  viewPrefix: '/admin',
  permissions: can,
  provides: [
    provide(StoredGrants, { caches: Caches }, ({ caches }) => new GrantStore(caches)),
    provideFrom(Grants, StoredGrants),
    provide(
      Permissions,
      { store: StoredGrants, users: optional(UserDirectory), registry: Registry },
      createPermissions,
    ),
    provide(
      Roles,
      { store: StoredGrants, access: Access, registry: Registry },
      (uses) => new RoleService(uses),
    ),
    provide(
      People,
      {
        users: optional(UserDirectory),
        members: optional(Members),
        config: Config,
        access: Access,
      },
      (uses) => new PeopleService(uses),
    ),
    provide(PersonalData, { store: StoredGrants }, ({ store }) => ({
      name: 'permissions',
      export: (id) => store.anywhere(id),
    })),
  ],
  subscribers: [
    // Goes through `assign`, so that nobody removes a member who holds more than they do.
    subscribe(MemberRemoved, { roles: Roles }, ({ userId }, { roles }) =>
      roles.assign('tenant', userId, NO_GRANTS),
    ),
    subscribe(
      UserDeleted,
      { store: StoredGrants, access: Access, tenants: TenantStatus },
      removeGrantsEverywhere,
    ),
  ],
  menu: [
    {
      section: 'adminSidebar',
      label: 'permissions.roles.title',
      href: '/admin/roles',
      icon: 'shield',
      permission: can.view,
      order: -30,
    },
    {
      section: 'adminSidebar',
      label: 'permissions.access.title',
      href: '/admin/access',
      icon: 'key',
      permission: can.view,
      order: -20,
    },
  ],
  slots: [
    {
      slot: 'admin.user.tabs',
      component: 'permissions/user-roles',
      label: 'permissions.roles.title',
      permission: can.view,
    },
  ],
});
