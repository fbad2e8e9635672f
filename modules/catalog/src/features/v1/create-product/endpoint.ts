import { action, Events, endpoint, redirect } from '@mortise/core';
import { can, ProductOut } from '../../../contracts.ts';
import { CreateProduct } from './command.ts';
import { handle } from './handler.ts';

const creating = {
  route: 'POST /',
  permission: can.create,
  body: CreateProduct,
  uses: { events: Events },
} as const;

export const createProduct = endpoint({
  ...creating,
  version: [1, 2],
  returns: ProductOut,
  status: 201,
  handle: ({ body, events }) => handle(body, events),
});

export const submitNewProduct = action({
  ...creating,
  handle: async ({ body, events }) => {
    await handle(body, events);
    return redirect('/products', { success: 'catalog.saved' });
  },
});
