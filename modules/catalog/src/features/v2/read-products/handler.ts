import type { CursorPage } from '@mortise/db';
import type { Product } from '../../../models/product.ts';
import { isActive, isInStock, products } from '../../../products.ts';
import type { FindProducts } from './query.ts';

export function handle({ onlyAvailable, ...query }: FindProducts): Promise<CursorPage<Product>> {
  return products.cursorPage(query, ...(onlyAvailable ? [isActive, isInStock] : []));
}
