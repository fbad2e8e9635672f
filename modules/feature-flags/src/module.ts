import {
  Caches,
  Defaults,
  defineModule,
  Flags,
  optional,
  provide,
  Registry,
  Translator,
} from '@mortise/core';
import { Permissions } from '@mortise/permissions/contracts';
import { can, FlagControl, OpenFeatureProvider } from './contracts.ts';
import { FlagService, FlagStore } from './flag-service.ts';
import { createOpenFeatureProvider } from './open-feature.ts';

const [flags, registry] = [FlagStore, Registry];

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
        registry,
        translator: Translator,
        permissions: optional(Permissions),
      },
      (uses) => new FlagService(uses),
    ),
    provide(Flags, { flags }, ({ flags }) => flags),
    provide(FlagControl, { flags }, ({ flags }) => flags),
    provide(OpenFeatureProvider, { flags, registry }, createOpenFeatureProvider),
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
