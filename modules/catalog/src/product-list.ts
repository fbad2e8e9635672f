import { defineList } from '@mortise/core';
import { z } from 'zod';
import { can } from './contracts.ts';
import { CreateProduct } from './features/v1/create-product/command.ts';
import { UpdateProduct } from './features/v1/update-product/command.ts';
import { Product } from './models/product.ts';
import { ProductCommands } from './product-commands.ts';

export const productList = defineList(Product, {
  name: 'catalog',
  permission: can.view,
  api: '/api/products',
  page: '/products',
  link: '/products/:id',
  columns: {
    name: { sort: true, filter: true, search: true, label: 'catalog.name' },
    active: { sort: true, filter: true, label: 'catalog.active' },
    stockQuantity: { sort: true, filter: true, label: 'catalog.stock' },
    price: { sort: true, filter: true, label: 'catalog.price' },
  },
  uses: { commands: ProductCommands },
  create: {
    permission: can.create,
    schema: CreateProduct.extend({ active: z.boolean().optional() }),
    run: (values, { commands }) => commands.create(values),
  },
  // Without the stock: a total from a file would undo the reservations made since it was saved.
  update: {
    permission: can.edit,
    schema: UpdateProduct.omit({ version: true }),
    run: (id, values, { commands }) => commands.update(id, values),
  },
  actions: {
    activate: {
      label: 'catalog.activate',
      permission: can.edit,
      run: (id, { commands }) => commands.update(id, { active: true }),
    },
    deactivate: {
      label: 'catalog.deactivate',
      permission: can.edit,
      run: (id, { commands }) => commands.update(id, { active: false }),
    },
  },
});
