import { defineList } from '@mortise/core';
import { can, OrderCreate, OrderOut, Orders, OrderUpdate } from './contracts.ts';
import { Order } from './models/order.ts';
import { OrderBin } from './order-bin.ts';

export const orderList = defineList(Order, {
  name: 'orders',
  title: 'orders.menu.orders',
  permission: can.view,
  link: '/orders/:id/edit',
  columns: {
    customerEmail: { sort: true, filter: true, search: true },
    status: { sort: true, filter: true, choices: 'orders.statuses' },
    total: { sort: true, filter: true },
    createdAt: { sort: true, filter: true, hidden: true },
  },
  row: OrderOut,
  uses: { orders: Orders, bin: OrderBin },
  create: {
    permission: can.create,
    schema: OrderCreate,
    run: (values, { orders }) => orders.create(values),
  },
  update: {
    permission: can.edit,
    schema: OrderUpdate,
    run: (id, values, { orders }) => orders.update(id, values),
  },
  delete: { permission: can.delete, run: (id, { orders }) => orders.delete(id) },
  restore: { permission: can.delete, run: (id, { bin }) => bin.restore(id) },
  actions: {
    markPaid: {
      label: 'orders.markPaid',
      permission: can.edit,
      run: (id, { orders }) => orders.update(id, { status: 'paid' }),
    },
  },
});
