import type { Inventory } from '@mortise/catalog/contracts';
import type { Events } from '@mortise/core';
import type { ListRequest, Paged } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import {
  type OrderCounts,
  type OrderCreate,
  OrderPlaced,
  OrderStatus,
  type Orders,
  type OrderUpdate,
} from './contracts.ts';
import { NoCatalogError, OrderNotFoundError } from './errors.ts';
import { Order } from './models/order.ts';
import type { OrderBin } from './order-bin.ts';
import { orderList } from './order-list.ts';

const orders = new Repository(Order, {
  list: orderList,
  notFound: () => new OrderNotFoundError(),
});

export class OrderService implements Orders, OrderBin {
  readonly #events: Events;
  readonly #inventory?: Inventory;

  constructor({ events, inventory }: { events: Events; inventory?: Inventory }) {
    this.#events = events;
    this.#inventory = inventory;
  }

  page(query: ListRequest): Promise<Paged<Order>> {
    return orders.page(query);
  }

  get(id: string): Promise<Order> {
    return orders.get(id);
  }

  async create(input: OrderCreate): Promise<Order> {
    if (input.lines?.length && !this.#inventory) throw new NoCatalogError();
    const order = await orders.create(input);
    if (!isCancelled(order)) await this.#reserveStock(order);
    await this.#events.publish(OrderPlaced, { orderId: order.id });
    return order;
  }

  async update(id: string, input: OrderUpdate): Promise<Order> {
    if (!input.status) return orders.update(id, input);
    // The row lock stops two concurrent cancellations from both releasing the stock.
    const before = await orders.get(id, { lock: true });
    const order = await orders.update(id, input);
    if (!isCancelled(before) && isCancelled(order)) await this.#releaseStock(order);
    if (isCancelled(before) && !isCancelled(order)) await this.#reserveStock(order);
    return order;
  }

  async delete(id: string): Promise<void> {
    const order = await orders.get(id, { lock: true });
    await orders.delete(id);
    if (holdsStock(order)) await this.#releaseStock(order);
  }

  async restore(id: string): Promise<void> {
    const order = await orders.restore(id);
    if (holdsStock(order)) await this.#reserveStock(order);
  }

  async countByStatus(): Promise<OrderCounts> {
    const rows = await Order.query()
      .select('status')
      .count()
      .groupBy('status')
      .castTo<{ status: string; count: string }[]>();
    return OrderStatus.options.map((status) => ({
      status,
      count: Number(rows.find((row) => row.status === status)?.count ?? 0),
    }));
  }

  async #reserveStock({ lines }: Order): Promise<void> {
    if (lines.length > 0) await this.#inventory?.reserve(lines);
  }

  async #releaseStock({ lines }: Order): Promise<void> {
    if (lines.length > 0) await this.#inventory?.release(lines);
  }
}

/** Shipped goods are gone, and a cancelled order has released its stock. */
function holdsStock(order: Order): boolean {
  return order.status !== 'shipped' && !isCancelled(order);
}

function isCancelled({ status }: Order): boolean {
  return status === 'cancelled';
}
