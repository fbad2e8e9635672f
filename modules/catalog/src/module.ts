import { defineModule, Events, provide, using } from '@mortise/core';
import { can, Inventory, ProductCreated } from './contracts.ts';
import { handle as createProduct } from './features/v1/create-product/handler.ts';
import { handle as updateProduct } from './features/v1/update-product/handler.ts';
import { inventory } from './inventory.ts';
import { ProductCommands } from './product-commands.ts';
import { productList } from './product-list.ts';
import { hasNoNegativeStock } from './products.ts';
import { seedProducts } from './seeder.ts';

export default defineModule({
  name: 'catalog',
  routePrefix: '/api/products',
  viewPrefix: '/products',
  permissions: can,
  provides: [
    provide(Inventory, {}, () => inventory),
    provide(ProductCommands, { events: Events }, ({ events }) => ({
      create: (command) => createProduct(command, events),
      update: updateProduct,
    })),
  ],
  lists: [productList],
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
