import { defineContract, defineEvent, definePermissions, field } from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('catalog', ['view', 'create', 'edit', 'changeStock']);

export const ProductOut = z.object({
  id: z.string(),
  name: z.string(),
  price: z.string(),
  stockQuantity: z.int(),
});
export const ProductOutV2 = ProductOut.extend({ active: z.boolean(), version: z.int() });

export const ProductCreated = defineEvent(
  'catalog.productCreated',
  z.object({ productId: field.id() }),
);

export const StockLine = z.object({
  productId: field.id(),
  quantity: z.int().min(1).max(1_000_000),
});
export type StockLine = z.output<typeof StockLine>;

/** Works in the caller's transaction. */
export interface Inventory {
  check(lines: readonly StockLine[]): Promise<boolean>;
  /** Takes all of the lines out of stock, or throws and takes none. */
  reserve(lines: readonly StockLine[]): Promise<void>;
  release(lines: readonly StockLine[]): Promise<void>;
}
export const Inventory = defineContract<Inventory>('catalog.inventory');
