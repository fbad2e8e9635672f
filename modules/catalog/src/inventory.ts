import { savepoint } from '@mortise/db';
import type { Inventory, StockLine } from './contracts.ts';
import { changeProduct, products } from './products.ts';

export const inventory: Inventory = {
  async check(lines) {
    for (const { productId, quantity } of mergeLines(lines)) {
      const product = await products.find(productId);
      if (quantity > (product?.available ?? 0)) return false;
    }
    return true;
  },

  async reserve(lines) {
    // The savepoint undoes the earlier lines if a later one fails, even if the caller catches that.
    await savepoint(async () => {
      for (const { productId, quantity } of mergeLines(lines)) {
        await changeProduct(productId, (product) => product.reserve(quantity));
      }
    });
  },

  async release(lines) {
    for (const { productId, quantity } of mergeLines(lines)) {
      await changeProduct(productId, (product) => product.changeStock(quantity));
    }
  },
};

/** One line for each product, sorted by id: transactions that lock in one order cannot deadlock. */
function mergeLines(lines: readonly StockLine[]): StockLine[] {
  const linesByProduct = Map.groupBy(lines, ({ productId }) => productId.toLowerCase());
  return [...linesByProduct]
    .map(([productId, group]) => ({
      productId,
      quantity: group.reduce((sum, line) => sum + line.quantity, 0),
    }))
    .sort((a, b) => a.productId.localeCompare(b.productId));
}
