import type { Product } from '../../../models/product.ts';
import { changeProduct } from '../../../products.ts';
import type { ChangeStock } from './command.ts';

export function handle(id: string, { by }: ChangeStock): Promise<Product> {
  return changeProduct(id, (product) => product.changeStock(by));
}
