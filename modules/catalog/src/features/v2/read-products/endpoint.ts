import { endpoint } from '@mortise/core';
import { cursorPaged } from '@mortise/core/contracts';
import { can, ProductOutV2 } from '../../../contracts.ts';
import { products } from '../../../products.ts';
import { handle } from './handler.ts';
import { FindProducts } from './query.ts';

const reading = { version: 2, permission: can.view };

export const listProducts = endpoint({
  ...reading,
  route: 'GET /',
  summary: 'List products by cursor',
  query: FindProducts,
  returns: cursorPaged(ProductOutV2),
  handle: ({ query }) => handle(query),
});

export const getProduct = endpoint({
  ...reading,
  route: 'GET /:id',
  returns: ProductOutV2,
  handle: ({ params }) => products.get(params.id),
});
