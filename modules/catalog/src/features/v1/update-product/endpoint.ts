import { action, endpoint, redirect } from '@mortise/core';
import { can, ProductOut } from '../../../contracts.ts';
import { UpdateProduct } from './command.ts';
import { handle } from './handler.ts';

const updating = { route: 'PATCH /:id', permission: can.edit, body: UpdateProduct } as const;

export const updateProduct = endpoint({
  ...updating,
  version: [1, 2],
  returns: ProductOut,
  handle: ({ params, body }) => handle(params.id, body),
});

export const submitProduct = action({
  ...updating,
  handle: async ({ params, body }) => {
    await handle(params.id, body);
    return redirect('/products', { success: 'catalog.saved' });
  },
});
