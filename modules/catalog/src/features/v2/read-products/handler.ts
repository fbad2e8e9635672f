import type { CursorPage } from '@mortise/db';
import type { Product } from '../../../models/product.ts';
import { isActive, isInStock, products } from '../../../products.ts';
import type { FindProducts } from './query.ts';

export function handle({ onlyAvailable, ...query }: FindProducts): Promise<CursorPage<Product>> {
  const filters = onlyAvailable ? [isActive, isInStock] : [];
  return products.cursorPage(query, ...filters);
}
