import { can as catalog } from '@mortise/catalog/contracts';
import { Access, action, back, Lists, redirect, Settings, view } from '@mortise/core';
import { z } from 'zod';
import { can, OrderCreate, OrderOut, Orders, OrderUpdate, pageSize } from '../contracts.ts';
import { orderList } from '../order-list.ts';

const uses = { orders: Orders };

export const browse = view({
  route: 'GET /',
  page: 'orders/browse',
  permission: can.view,
  query: orderList.pageQuery,
  props: { orders: orderList.props },
  uses: { lists: Lists, settings: Settings },
  handle: async ({ query, ctx, lists, settings }) => {
    // A page size in the URL takes precedence over the user's setting.
    const size = ctx.query.pageSize ? query.pageSize : Math.round(await settings.get(pageSize));
    return { orders: () => lists.show(orderList, { ...query, pageSize: size }) };
  },
});

export const create = view({
  route: 'GET /create',
  page: 'orders/create',
  permission: can.create,
  props: { offersLines: z.boolean() },
  uses: { access: Access },
  handle: ({ access }) => ({ offersLines: access.can(catalog.view) }),
});

export const edit = view({
  route: 'GET /:id/edit',
  page: 'orders/edit',
  permission: can.edit,
  props: { order: OrderOut },
  uses,
  handle: ({ params, orders }) => ({ order: () => orders.get(params.id) }),
});

export const store = action({
  route: 'POST /',
  permission: can.create,
  body: OrderCreate,
  uses,
  handle: async ({ body, orders }) => {
    await orders.create(body);
    return redirect('/orders', { success: 'orders.created' });
  },
});

export const update = action({
  route: 'PUT /:id',
  permission: can.edit,
  body: OrderUpdate,
  uses,
  handle: async ({ params, body, orders }) => {
    await orders.update(params.id, body);
    return redirect('/orders', { success: 'orders.saved' });
  },
});

export const destroy = action({
  route: 'DELETE /:id',
  permission: can.delete,
  uses,
  handle: async ({ params, orders }) => {
    await orders.delete(params.id);
    return back({ success: 'orders.deleted' });
  },
});
