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
import { OrderNotFoundError } from './errors.ts';
import { Order } from './models/order.ts';

const orders = new Repository(Order, {
  sortable: ['customerEmail', 'total', 'status'],
  searchable: ['customerEmail'],
  notFound: () => new OrderNotFoundError(),
});

export class OrderService implements Orders {
  readonly #events: Events;

  constructor(events: Events) {
    this.#events = events;
  }

  page(query: ListQuery): Promise<Paged<Order>> {
    return orders.page(query);
  }

  get(id: string): Promise<Order> {
    return orders.get(id);
  }

  async create(input: OrderCreate): Promise<Order> {
    const order = await orders.create(input);
    await this.#events.publish(OrderPlaced, { orderId: order.id });
    return order;
  }

  update(id: string, input: OrderUpdate): Promise<Order> {
    return orders.update(id, input);
  }

  delete(id: string): Promise<void> {
    return orders.delete(id);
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
}
