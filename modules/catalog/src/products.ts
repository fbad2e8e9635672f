import { ConstraintError, Repository, type Specification } from '@mortise/db';
import { DuplicateNameError, ProductNotFoundError } from './errors.ts';
import { Product } from './models/product.ts';

export const products = new Repository(Product, {
  sortable: ['name', 'price', 'stockQuantity', 'active'],
  searchable: ['name'],
  notFound: () => new ProductNotFoundError(),
});

export const isActive: Specification<Product> = (query) => query.where('active', true);
export const isInStock: Specification<Product> = (query) => query.where('stockQuantity', '>', 0);

/** The lock makes parallel changes take turns, so that each sees the stock as it is. */
export async function changeProduct(
  id: string,
  change: (product: Product) => void,
  version?: number,
): Promise<Product> {
  const product = await products.get(id, { lock: true });
  change(product);
  const { name, price, stockQuantity, active } = product;
  return withUniqueName(name, products.update(id, { name, price, stockQuantity, active, version }));
}

/** The unique index decides, since a look beforehand could be overtaken. */
export function withUniqueName(name: string, saving: Promise<Product>): Promise<Product> {
  return saving.catch((error) => {
    throw error instanceof ConstraintError && error.code === 'duplicate'
      ? new DuplicateNameError(name)
      : error;
  });
}

/** Only SQL written by hand can take the stock below zero. */
export async function stockIsSound(): Promise<boolean> {
  return !(await Product.query().acrossTenants().where('stockQuantity', '<', 0).limit(1).first());
}
