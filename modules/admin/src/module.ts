import { defineModule } from '@mortise/core';
import { can as users } from '@mortise/users/contracts';
import { can } from './contracts.ts';

export default defineModule({
  name: 'admin',
  routePrefix: '/api/admin',
  viewPrefix: '/admin',
  permissions: can,
  menu: [
    {
      section: 'adminSidebar',
      label: 'admin.hub.title',
      href: '/admin',
      icon: 'gauge',
      permission: can.view,
      order: -100,
    },
    {
      section: 'adminSidebar',
      label: 'admin.users.title',
      href: '/admin/users',
      icon: 'user',
      permission: users.view,
      order: -50,
    },
    {
      section: 'adminSidebar',
      label: 'admin.modules.title',
      href: '/admin/modules',
      icon: 'box',
      permission: can.modules,
      order: 100,
    },
  ],
});
