import { Mailer, optional, subscribe } from '@mortise/core';
import { OrderPlaced } from './contracts.ts';
import { Order } from './models/order.ts';

/** Mails the confirmation. As a durable subscriber, it runs as a job after the commit. */
export const confirmOrder = subscribe(
  OrderPlaced,
  { mailer: optional(Mailer) },
  async ({ orderId }, { mailer }) => {
    if (!mailer) return;
    const order = await Order.query().findById(orderId);
    if (!order) return;
    await mailer.send({
      to: order.customerEmail,
      template: 'orders/confirmation',
      data: { id: order.id, total: order.total },
    });
  },
  { durable: 'orders.confirm' },
);
