import {
  Caches,
  Config,
  defineModule,
  Events,
  provide,
  Revocations,
  Seeders,
  subscribe,
  TenantResolver,
  UserDirectory,
  using,
} from '@mortise/core';
import {
  InvitationAccepted,
  Memberships,
  PersonalData,
  UserCreated,
  UserDeleted,
} from '@mortise/users/contracts';
import { joinByInvitation } from './accept-invitation.ts';
import { can, MemberRemoved, Members, TenantCreated, Tenants } from './contracts.ts';
import { ensureDefaultTenant, joinTenant } from './default-tenant.ts';
import { Directory, TenantDirectory } from './directory.ts';
import { MemberService, memberIds } from './member-service.ts';
import { Membership, Tenant } from './models/tenant.ts';
import { rememberChoice, resolveTenant } from './resolve-tenant.ts';
import { TenantService } from './tenant-service.ts';

const joinUses = { members: Members, config: Config };
const shownIf = using({ config: Config }, ({ config }) => config.multiTenant);

export default defineModule({
  name: 'tenants',
  routePrefix: '/api/tenants',
  viewPrefix: '/admin/tenants',
  permissions: can,
  provides: [
    provide(Directory, { caches: Caches }, ({ caches }) => new TenantDirectory(caches)),
    provide(TenantResolver, { directory: Directory }, ({ directory }) => ({
      resolve: (ctx, identity) => resolveTenant(directory, ctx, identity),
      remember: rememberChoice,
      memberIds,
      listIds: async () => (await Tenant.query().select('slug')).map(({ slug }) => slug),
      isActive: async (slug) => !(await directory.isDeactivated(slug)),
      admits: async (slug, user) => !!(await directory.findAccessible(slug, user)),
    })),
    provide(
      Tenants,
      { directory: Directory, events: Events, seeders: Seeders },
      (uses) => new TenantService(uses),
    ),
    provide(
      Members,
      { directory: Directory, events: Events, users: UserDirectory, revocations: Revocations },
      (uses) => new MemberService(uses),
    ),
    provide(Memberships, {}, () => ({
      query: () => Membership.query().select('userId').toKnexQuery(),
    })),
    provide(PersonalData, { directory: Directory }, ({ directory }) => ({
      name: 'tenants',
      export: (id) => directory.membershipsOf(id),
    })),
  ],
  publishes: [TenantCreated, MemberRemoved],
  subscribers: [
    subscribe(UserCreated, joinUses, joinTenant),
    subscribe(
      InvitationAccepted,
      { ...joinUses, directory: Directory, users: UserDirectory, revocations: Revocations },
      joinByInvitation,
    ),
    subscribe(UserDeleted, { directory: Directory }, ({ userId }, { directory }) =>
      directory.removeEverywhere(userId),
    ),
  ],
  menu: [
    {
      section: 'adminSidebar',
      label: 'tenants.members.title',
      href: '/admin/members',
      icon: 'users',
      permission: can.viewMembers,
      order: -40,
      shownIf,
    },
    {
      section: 'adminSidebar',
      label: 'tenants.title',
      href: '/admin/tenants',
      icon: 'building',
      permission: can.view,
      order: -10,
    },
    {
      section: 'userDropdown',
      label: 'tenants.switcher.title',
      href: '/tenant',
      icon: 'building',
      order: 40,
      shownIf,
    },
  ],
  onStart: ensureDefaultTenant,
});
