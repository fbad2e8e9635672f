import { defineModule, provide, using } from '@mortise/core';
import { can, Inventory, ProductCreated } from './contracts.ts';
import { inventory } from './inventory.ts';
import { hasNoNegativeStock } from './products.ts';
import { seedProducts } from './seeder.ts';

export default defineModule({
  name: 'catalog',
  routePrefix: '/api/products',
  viewPrefix: '/products',
  permissions: can,
  provides: [provide(Inventory, {}, () => inventory)],
  publishes: [ProductCreated],
  seeders: [seedProducts],
  healthChecks: { stock: using({}, hasNoNegativeStock) },
  menu: [
    {
      section: 'appSidebar',
      label: 'catalog.title',
      href: '/products',
      icon: 'box',
      permission: can.view,
      order: 10,
    },
  ],
});
