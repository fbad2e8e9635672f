import { defineModule } from '@mortise/core';

export default defineModule({
  name: 'dashboard',
  viewPrefix: '/',
  menu: [{ section: 'appSidebar', label: 'dashboard.title', href: '/', icon: 'home', order: -100 }],
});
