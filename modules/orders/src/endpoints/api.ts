import { endpoint } from '@mortise/core';
import { paged } from '@mortise/core/contracts';
import { can, OrderCounts, OrderCreate, OrderOut, Orders, OrderUpdate } from '../contracts.ts';
import { orderList } from '../order-list.ts';

const uses = { orders: Orders };

export const listOrders = endpoint({
  route: 'GET /',
  permission: can.view,
  query: orderList.query,
  returns: paged(OrderOut),
  uses,
  handle: ({ query, orders }) => orders.page(query),
});

export const countOrders = endpoint({
  route: 'GET /counts',
  permission: can.view,
  returns: OrderCounts,
  uses,
  handle: ({ orders }) => orders.countByStatus(),
});

export const getOrder = endpoint({
  route: 'GET /:id',
  permission: can.view,
  returns: OrderOut,
  uses,
  handle: ({ params, orders }) => orders.get(params.id),
});

export const createOrder = endpoint({
  route: 'POST /',
  permission: can.create,
  body: OrderCreate,
  returns: OrderOut,
  status: 201,
  uses,
  handle: ({ body, orders }) => orders.create(body),
});

export const updateOrder = endpoint({
  route: 'PATCH /:id',
  permission: can.edit,
  body: OrderUpdate,
  returns: OrderOut,
  uses,
  handle: ({ params, body, orders }) => orders.update(params.id, body),
});

export const deleteOrder = endpoint({
  route: 'DELETE /:id',
  permission: can.delete,
  uses,
  handle: ({ params, orders }) => orders.delete(params.id),
});
