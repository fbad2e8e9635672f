import { Lists, view } from '@mortise/core';
import { can, ProductOutV2 } from '../contracts.ts';
import { productList } from '../product-list.ts';
import { products } from '../products.ts';

export const browse = view({
  route: 'GET /',
  page: 'catalog/browse',
  permission: can.view,
  query: productList.pageQuery,
  props: { products: productList.props },
  uses: { lists: Lists },
  handle: ({ query, lists }) => ({ products: () => lists.show(productList, query) }),
});

export const product = view({
  route: 'GET /:id',
  page: 'catalog/product',
  permission: can.view,
  props: { product: ProductOutV2 },
  handle: ({ params }) => ({ product: () => products.get(params.id) }),
});
