import type { Events } from '@mortise/core';
import { ProductCreated } from '../../../contracts.ts';
import type { Product } from '../../../models/product.ts';
import { products, withUniqueName } from '../../../products.ts';
import type { CreateProduct } from './command.ts';

export async function handle(command: CreateProduct, events: Events): Promise<Product> {
  const product = await withUniqueName(command.name, products.create(command));
  await events.publish(ProductCreated, { productId: product.id });
  return product;
}
