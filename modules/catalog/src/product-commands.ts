import { defineContract } from '@mortise/core/contracts';
import type { CreateProduct } from './features/v1/create-product/command.ts';
import type { UpdateProduct } from './features/v1/update-product/command.ts';
import type { Product } from './models/product.ts';

/** The handlers that the list runs. It cannot import them, because their repository imports it. */
export interface ProductCommands {
  create(command: CreateProduct): Promise<Product>;
  update(id: string, command: UpdateProduct): Promise<Product>;
}

export const ProductCommands = defineContract<ProductCommands>('catalog.commands');
