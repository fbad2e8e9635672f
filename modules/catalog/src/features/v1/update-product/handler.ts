import type { Product } from '../../../models/product.ts';
import { changeProduct } from '../../../products.ts';
import type { UpdateProduct } from './command.ts';

export function handle(
  id: string,
  { active, version, ...details }: UpdateProduct,
): Promise<Product> {
  const change = (product: Product) => {
    product.update(details);
    if (active === true) product.activate();
    if (active === false) product.deactivate();
  };
  return changeProduct(id, change, { version });
}
