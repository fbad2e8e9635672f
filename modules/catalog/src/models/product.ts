import { Audited, column, compose, defineTable, MultiTenant, Versioned } from '@mortise/db';
import { OutOfStockError } from '../errors.ts';

const ProductTable = defineTable('catalog', 'product', {
  name: column.string(200).unique(),
  price: column.decimal(10, 2),
  stockQuantity: column.integer().default(0),
  active: column.boolean().default(true),
});

/** The business rules are in these methods. Call them through `changeProduct`, which saves. */
export class Product extends compose(ProductTable, Audited, MultiTenant, Versioned) {
  /** How many can be ordered now. */
  get available(): number {
    return this.active ? this.stockQuantity : 0;
  }

  update({ name = this.name, price = this.price }: { name?: string; price?: string }): void {
    this.name = name;
    this.price = price;
  }

  changeStock(by: number): void {
    if (this.stockQuantity + by < 0) throw new OutOfStockError(this.name, this.stockQuantity);
    this.stockQuantity += by;
  }

  reserve(quantity: number): void {
    if (quantity > this.available) throw new OutOfStockError(this.name, this.available);
    this.changeStock(-quantity);
  }

  activate(): void {
    this.active = true;
  }

  deactivate(): void {
    this.active = false;
  }
}
