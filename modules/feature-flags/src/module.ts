import {
  Caches,
  Defaults,
  defineModule,
  Flags,
  optional,
  provide,
  provideFrom,
  Registry,
  subscribe,
  Translator,
} from '@mortise/core';
import { Permissions } from '@mortise/permissions/contracts';
import { UserDeleted } from '@mortise/users/contracts';
import { can, FlagControl, OpenFeatureProvider } from './contracts.ts';
import { FlagService, FlagStore } from './flag-service.ts';
import { createOpenFeatureProvider } from './open-feature.ts';

export default defineModule({
  name: 'feature-flags',
  routePrefix: '/api/flags',
  viewPrefix: '/admin/flags',
  permissions: can,
  provides: [
    provide(
      FlagStore,
      {
        caches: Caches,
        defaults: Defaults,
        registry: Registry,
        translator: Translator,
        permissions: optional(Permissions),
      },
      (uses) => new FlagService(uses),
    ),
    provideFrom(Flags, FlagStore),
    provideFrom(FlagControl, FlagStore),
    provide(
      OpenFeatureProvider,
      { flags: FlagStore, registry: Registry },
      createOpenFeatureProvider,
    ),
  ],
  subscribers: [
    subscribe(UserDeleted, { flags: FlagStore }, ({ userId }, { flags }) =>
      flags.removeUser(userId),
    ),
  ],
  menu: [
    {
      section: 'adminSidebar',
      label: 'feature-flags.title',
      href: '/admin/flags',
      icon: 'flag',
      permission: can.manage,
      order: 30,
    },
  ],
});
