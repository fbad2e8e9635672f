import type { Inventory } from '@mortise/catalog/contracts';
import type { Events } from '@mortise/core';
import type { ListQuery, Paged } from '@mortise/core/contracts';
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

const orders = new Repository(Order, {
  sortable: ['customerEmail', 'total', 'status'],
  searchable: ['customerEmail'],
  notFound: () => new OrderNotFoundError(),
});

export class OrderService implements Orders {
  readonly #events: Events;
  readonly #inventory?: Inventory;

  constructor({ events, inventory }: { events: Events; inventory?: Inventory }) {
    this.#events = events;
    this.#inventory = inventory;
  }

  page(query: ListQuery): Promise<Paged<Order>> {
    return orders.page(query);
  }

  get(id: string): Promise<Order> {
    return orders.get(id);
  }

  async create(input: OrderCreate): Promise<Order> {
    if (input.lines?.length && !this.#inventory) throw new NoCatalogError();
    const order = await orders.create(input);
    await this.#moveStock(order, 'cancelled', order.status);
    await this.#events.publish(OrderPlaced, { orderId: order.id });
    return order;
  }

  async update(id: string, input: OrderUpdate): Promise<Order> {
    const before = input.status && (await orders.get(id, { lock: true }));
    const order = await orders.update(id, input);
    if (before) await this.#moveStock(order, before.status, order.status);
    return order;
  }

  async delete(id: string): Promise<void> {
    const order = await orders.get(id, { lock: true });
    await orders.delete(id);
    if (order.status !== 'shipped') await this.#moveStock(order, order.status, 'cancelled');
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

  /** Only a cancelled order holds no stock. */
  async #moveStock({ lines }: Order, from: OrderStatus, to: OrderStatus): Promise<void> {
    if (lines.length === 0 || (from === 'cancelled') === (to === 'cancelled')) return;
    await (to === 'cancelled' ? this.#inventory?.release(lines) : this.#inventory?.reserve(lines));
  }
}
