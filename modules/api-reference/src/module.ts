import { defineModule } from '@mortise/core';

export default defineModule({
  name: 'api-reference',
  menu: [
    {
      section: 'userDropdown',
      label: 'api-reference.title',
      href: '/api-reference',
      icon: 'list',
      order: 60,
    },
  ],
});
