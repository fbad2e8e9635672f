import {
  Caches,
  Defaults,
  defineModule,
  provide,
  provideFrom,
  Registry,
  Secrets,
  Settings,
  subscribe,
  Translator,
} from '@mortise/core';
import { PersonalData, UserDeleted } from '@mortise/users/contracts';
import { can, SettingEditor } from './contracts.ts';
import { Editor } from './editor.ts';
import { SettingStore, Store } from './store.ts';

export default defineModule({
  name: 'settings',
  routePrefix: '/api/settings',
  permissions: can,
  provides: [
    provide(
      Store,
      { caches: Caches, defaults: Defaults, secrets: Secrets },
      (uses) => new SettingStore(uses),
    ),
    provideFrom(Settings, Store),
    provide(
      SettingEditor,
      { store: Store, registry: Registry, translator: Translator },
      (uses) => new Editor(uses),
    ),
    provide(PersonalData, { editor: SettingEditor }, ({ editor }) => ({
      name: 'settings',
      export: () => editor.list('user'),
    })),
  ],
  subscribers: [
    subscribe(UserDeleted, { store: Store }, ({ userId }, { store }) => store.removeUser(userId)),
  ],
  menu: [
    {
      section: 'adminSidebar',
      label: 'settings.title',
      href: '/admin/settings',
      icon: 'settings',
      permission: can.manage,
      order: 0,
    },
    {
      section: 'userDropdown',
      label: 'settings.personal',
      href: '/settings',
      icon: 'settings',
      order: 30,
    },
  ],
});
