import { view } from '@mortise/core';
import { ListQuery, paged } from '@mortise/core/contracts';
import { can, ProductOutV2 } from '../contracts.ts';
import { products } from '../products.ts';

export const browse = view({
  route: 'GET /',
  page: 'catalog/browse',
  permission: can.view,
  query: ListQuery,
  props: { products: paged(ProductOutV2) },
  handle: ({ query }) => ({ products: () => products.page(query) }),
});

export const product = view({
  route: 'GET /:id',
  page: 'catalog/product',
  permission: can.view,
  props: { product: ProductOutV2 },
  handle: ({ params }) => ({ product: () => products.get(params.id) }),
});
