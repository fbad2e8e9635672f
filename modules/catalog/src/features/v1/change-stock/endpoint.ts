import { action, endpoint, redirect } from '@mortise/core';
import { can, ProductOut } from '../../../contracts.ts';
import { ChangeStock } from './command.ts';
import { handle } from './handler.ts';

const changing = {
  route: 'POST /:id/stock',
  permission: can.changeStock,
  body: ChangeStock,
} as const;

export const changeStock = endpoint({
  ...changing,
  version: [1, 2],
  returns: ProductOut,
  handle: ({ params, body }) => handle(params.id, body),
});

export const submitStockChange = action({
  ...changing,
  handle: async ({ params, body }) => {
    await handle(params.id, body);
    return redirect('/products', { success: 'catalog.saved' });
  },
});
