import { defineModule, type List } from '@mortise/core';
import { type UserOut, can as users } from '@mortise/users/contracts';
import { can } from './contracts.ts';
import { usersView } from './users-view.ts';

export default defineModule({
  name: 'admin',
  routePrefix: '/api/admin',
  viewPrefix: '/admin',
  permissions: can,
  listEndpoints: (list) =>
    list.name === 'users' ? { browse: usersView(list as List<UserOut>) } : {},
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
