import { StockLine } from '@mortise/catalog/contracts';
import {
  defineContract,
  defineEvent,
  defineFlag,
  definePermissions,
  defineSetting,
  field,
  type ListRequest,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

/** The permissions to `view`, `create`, `edit` and `delete` orders. */
export const can = definePermissions('orders', ['view', 'create', 'edit', 'delete']);

/** Where an order stands. Only a `cancelled` order holds no stock. */
export const OrderStatus = z.enum(['pending', 'paid', 'shipped', 'cancelled']);
export type OrderStatus = z.output<typeof OrderStatus>;

const OrderFields = z.object({
  customerEmail: field.email(200),
  total: field.decimal(10, 2, { signed: false }),
  status: OrderStatus,
});

/** A new order. `status` defaults to `pending`, and `lines` need the `catalog` module. */
export const OrderCreate = OrderFields.partial({ status: true }).extend({
  /** Up to 100. They are reserved in the catalog unless the order is cancelled. */
  lines: z.array(StockLine).max(100).optional(),
});
export type OrderCreate = z.output<typeof OrderCreate>;

/** The fields to change. Include the `version` that was read, for optimistic locking. */
export const OrderUpdate = OrderFields.extend({ version: field.integer() }).partial();
export type OrderUpdate = z.output<typeof OrderUpdate>;

/** An order as the API returns it. `total` is a decimal string, such as `19.90`. */
export const OrderOut = z.object({
  id: z.string(),
  customerEmail: z.string(),
  total: z.string(),
  status: OrderStatus,
  version: z.int(),
  lines: z.array(StockLine),
});
export type OrderOut = z.output<typeof OrderOut>;

/** The number of orders in each status. */
export const OrderCounts = z.array(z.object({ status: OrderStatus, count: z.int() }));
export type OrderCounts = z.output<typeof OrderCounts>;

/**
 * Published with the new order's id, in the transaction that creates it.
 *
 * @example
 * ```ts
 * import { Logger, subscribe } from '@mortise/core';
 * import { OrderPlaced } from '@mortise/orders/contracts';
 *
 * export const logOrder = subscribe(OrderPlaced, { log: Logger }, ({ orderId }, { log }) =>
 *   log.info({ orderId }, 'An order was placed'),
 * );
 * ```
 */
export const OrderPlaced = defineEvent('orders.placed', z.object({ orderId: field.id() }));

/**
 * Reads and changes the current tenant's orders. It checks no permission; endpoints do that.
 *
 * @example
 * ```ts
 * import type { Orders } from '@mortise/orders/contracts';
 *
 * export async function placePaidOrder(orders: Orders) {
 *   const order = await orders.create({ customerEmail: 'max@example.com', total: '19.90' });
 *   return orders.update(order.id, { status: 'paid', version: order.version });
 * }
 * ```
 */
export interface Orders {
  /**
   * Returns one page of orders, by default newest first. It searches `customerEmail`, and sorts and
   * filters by that, `total`, `status`, `createdAt` or `id`.
   * @throws `ConstraintError` for any other sort or filter.
   */
  page(query: ListRequest): Promise<Paged<OrderOut>>;
  /**
   * Returns one order.
   * @throws `NotFoundError` if there is no such order.
   */
  get(id: string): Promise<OrderOut>;
  /**
   * Places an order: reserves its lines and publishes `OrderPlaced`.
   * @throws `InvalidError` if it has lines and the app has no catalog.
   * @throws `ConflictError` if a product is out of stock, or `NotFoundError` if it does not exist.
   */
  create(input: OrderCreate): Promise<OrderOut>;
  /**
   * Changes the given fields. Cancelling an order releases its stock, and reopening it reserves the
   * stock again.
   * @throws `NotFoundError` if there is no such order.
   * @throws `VersionConflictError` if `version` is out of date.
   * @throws `ConflictError` if a reopened order's product is out of stock.
   */
  update(id: string, input: OrderUpdate): Promise<OrderOut>;
  /**
   * Soft-deletes an order, and releases its stock unless it has been shipped.
   * @throws `NotFoundError` if there is no such order.
   */
  delete(id: string): Promise<void>;
  /** Counts the orders in each status, including statuses that have none. */
  countByStatus(): Promise<OrderCounts>;
}

/** Inject this to get the service. The `orders` module provides it. */
export const Orders = defineContract<Orders>('orders');

/** The setting for how many orders the list page shows. Each user can choose. Default: 20. */
export const pageSize = defineSetting({
  key: 'orders.pageSize',
  label: 'orders.settings.pageSize',
  group: 'orders.menu.orders',
  scope: 'user',
  type: 'number',
  min: 1,
  max: 100,
  default: 20,
});

/** The feature flag for the orders card on the dashboard. Default: on. */
export const statusCard = defineFlag({
  key: 'orders.statusCard',
  label: 'orders.settings.statusCard',
  default: true,
});
