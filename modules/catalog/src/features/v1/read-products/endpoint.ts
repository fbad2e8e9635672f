import { endpoint } from '@mortise/core';
import { paged } from '@mortise/core/contracts';
import { can, ProductOut } from '../../../contracts.ts';
import { productList } from '../../../product-list.ts';
import { products } from '../../../products.ts';

const reading = { version: 1, permission: can.view };

export const listProducts = endpoint({
  ...reading,
  route: 'GET /',
  query: productList.query,
  returns: paged(ProductOut),
  handle: ({ query }) => products.page(query),
});

export const getProduct = endpoint({
  ...reading,
  route: 'GET /:id',
  returns: ProductOut,
  handle: ({ params }) => products.get(params.id),
});
