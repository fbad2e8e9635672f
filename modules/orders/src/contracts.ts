import { StockLine } from '@mortise/catalog/contracts';
import {
  defineContract,
  defineEvent,
  defineFlag,
  definePermissions,
  defineSetting,
  field,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('orders', ['view', 'create', 'edit', 'delete']);

export const OrderStatus = z.enum(['pending', 'paid', 'shipped', 'cancelled']);
export type OrderStatus = z.output<typeof OrderStatus>;

const OrderFields = z.object({
  customerEmail: field.email(200),
  total: field.decimal(10, 2, { signed: false }),
  status: OrderStatus,
});

export const OrderCreate = OrderFields.partial({ status: true }).extend({
  /** Reserved in the catalog for as long as the order is open. */
  lines: z.array(StockLine).max(100).optional(),
});
export type OrderCreate = z.output<typeof OrderCreate>;

export const OrderUpdate = OrderFields.extend({ version: field.integer() }).partial();
export type OrderUpdate = z.output<typeof OrderUpdate>;

export const OrderOut = z.object({
  id: z.string(),
  customerEmail: z.string(),
  total: z.string(),
  status: OrderStatus,
  version: z.int(),
  lines: z.array(StockLine),
});
export type OrderOut = z.output<typeof OrderOut>;

export const OrderCounts = z.array(z.object({ status: OrderStatus, count: z.int() }));
export type OrderCounts = z.output<typeof OrderCounts>;

export const OrderPlaced = defineEvent('orders.placed', z.object({ orderId: field.id() }));

export interface Orders {
  page(query: ListQuery): Promise<Paged<OrderOut>>;
  get(id: string): Promise<OrderOut>;
  create(input: OrderCreate): Promise<OrderOut>;
  update(id: string, input: OrderUpdate): Promise<OrderOut>;
  delete(id: string): Promise<void>;
  countByStatus(): Promise<OrderCounts>;
}
export const Orders = defineContract<Orders>('orders');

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

export const statusCard = defineFlag({
  key: 'orders.statusCard',
  label: 'orders.settings.statusCard',
  default: true,
});
