import type { StockLine } from '@mortise/catalog/contracts';
import {
  Audited,
  column,
  compose,
  defineTable,
  MultiTenant,
  SoftDeletes,
  Versioned,
} from '@mortise/db';
import { OrderStatus } from '../contracts.ts';

const OrderTable = defineTable('orders', 'order', {
  customerEmail: column.string(200).indexed(),
  total: column.decimal(10, 2),
  status: column.enum(OrderStatus.options).default('pending'),
  lines: column.json<StockLine[]>().default([]),
});

export class Order extends compose(OrderTable, Audited, SoftDeletes, MultiTenant, Versioned) {}
