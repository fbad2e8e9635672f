import { defineContract, defineEvent, definePermissions, field } from '@mortise/core/contracts';
import { z } from 'zod';

/** The permissions to `view`, `create` and `edit` products, and to `changeStock`. */
export const can = definePermissions('catalog', ['view', 'create', 'edit', 'changeStock']);

/** A product as version 1 of the API returns it. `price` is a decimal string, such as `24.50`. */
export const ProductOut = z.object({
  id: z.string(),
  name: z.string(),
  price: z.string(),
  stockQuantity: z.int(),
});

/** A product as version 2 returns it. It adds `active`, and `version` for optimistic locking. */
export const ProductOutV2 = ProductOut.extend({ active: z.boolean(), version: z.int() });

/** Published with the new product's id, in the transaction that creates it. */
export const ProductCreated = defineEvent(
  'catalog.productCreated',
  z.object({ productId: field.id() }),
);

/** A quantity of one product, from 1 to 1,000,000. */
export const StockLine = z.object({
  productId: field.id(),
  quantity: z.int().min(1).max(1_000_000),
});
export type StockLine = z.output<typeof StockLine>;

/**
 * Checks, reserves and releases the current tenant's stock, in the caller's transaction. Lines for
 * the same product are added up.
 *
 * @example
 * ```ts
 * import type { Inventory } from '@mortise/catalog/contracts';
 *
 * export async function reserveSample(inventory: Inventory, productId: string) {
 *   await inventory.reserve([{ productId, quantity: 1 }]);
 * }
 * ```
 */
export interface Inventory {
  /**
   * Whether all lines are available now. An unknown or inactive product is not. It reserves
   * nothing.
   */
  check(lines: readonly StockLine[]): Promise<boolean>;
  /**
   * Takes all of the lines out of stock, or none of them.
   * @throws `ConflictError` if a product is inactive or has too little stock.
   * @throws `NotFoundError` if a product does not exist.
   */
  reserve(lines: readonly StockLine[]): Promise<void>;
  /**
   * Puts reserved lines back into stock.
   * @throws `NotFoundError` if a product does not exist.
   */
  release(lines: readonly StockLine[]): Promise<void>;
}

/** Inject this to get the service. The `catalog` module provides it. */
export const Inventory = defineContract<Inventory>('catalog.inventory');
