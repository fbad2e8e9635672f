import { ConstraintError, Repository, type Specification } from '@mortise/db';
import { DuplicateNameError, ProductNotFoundError } from './errors.ts';
import { Product } from './models/product.ts';
import { productList } from './product-list.ts';

export const products = new Repository(Product, {
  list: productList,
  notFound: () => new ProductNotFoundError(),
});

export const isActive: Specification<Product> = (query) => query.where('active', true);
export const isInStock: Specification<Product> = (query) => query.where('stockQuantity', '>', 0);

/**
 * Loads a product, applies `change` and saves it. The row lock serialises concurrent changes, so
 * each sees the current stock. Pass the `version` that the user saw for optimistic locking.
 */
export async function changeProduct(
  id: string,
  change: (product: Product) => void,
  { version }: { version?: number } = {},
): Promise<Product> {
  const product = await products.get(id, { lock: true });
  change(product);
  const { name, price, stockQuantity, active } = product;
  return withUniqueName(name, products.update(id, { name, price, stockQuantity, active, version }));
}

/** Reports a violation of the unique index. Checking the name beforehand would be a race. */
export async function withUniqueName(name: string, saving: Promise<Product>): Promise<Product> {
  try {
    return await saving;
  } catch (error) {
    const isDuplicate = error instanceof ConstraintError && error.code === 'duplicate';
    throw isDuplicate ? new DuplicateNameError(name) : error;
  }
}

/** The module's health check. Only a write that bypasses `Product`'s methods can make it fail. */
export async function hasNoNegativeStock(): Promise<boolean> {
  const oversold = await Product.query()
    .acrossTenants()
    .where('stockQuantity', '<', 0)
    .limit(1)
    .first();
  return !oversold;
}
