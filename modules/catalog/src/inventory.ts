import { savepoint } from '@mortise/db';
import type { Inventory, StockLine } from './contracts.ts';
import { changeProduct, products } from './products.ts';

export const inventory: Inventory = {
  async check(lines) {
    for (const { productId, quantity } of byProduct(lines)) {
      if (quantity > ((await products.find(productId))?.available ?? 0)) return false;
    }
    return true;
  },

  reserve: (lines) =>
    savepoint(async () => {
      for (const { productId, quantity } of byProduct(lines))
        await changeProduct(productId, (product) => product.reserve(quantity));
    }),

  async release(lines) {
    for (const { productId, quantity } of byProduct(lines))
      await changeProduct(productId, (product) => product.changeStock(quantity));
  },
};

/** One line for each product, in one order for everybody, so that locks cannot cross. */
function byProduct(lines: readonly StockLine[]): StockLine[] {
  return [...Map.groupBy(lines, ({ productId }) => productId.toLowerCase())]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([productId, same]) => ({
      productId,
      quantity: same.reduce((sum, line) => sum + line.quantity, 0),
    }));
}
