import { Inventory } from '@mortise/catalog/contracts';
import { defineModule, Events, optional, provide } from '@mortise/core';
import { confirmOrder } from './confirm-order.ts';
import { can, OrderPlaced, Orders, pageSize, statusCard } from './contracts.ts';
import { OrderService } from './order-service.ts';

export default defineModule({
  name: 'orders',
  routePrefix: '/api/orders',
  viewPrefix: '/orders',
  permissions: can,
  provides: [
    provide(
      Orders,
      { events: Events, inventory: optional(Inventory) },
      (uses) => new OrderService(uses),
    ),
  ],
  publishes: [OrderPlaced],
  subscribers: [confirmOrder],
  mails: { confirmation: { sample: { id: 'A-1', total: '19.90' } } },
  settings: [pageSize],
  flags: [statusCard],
  menu: [
    {
      section: 'appSidebar',
      label: 'orders.menu.orders',
      href: '/orders',
      icon: 'cart',
      permission: can.view,
    },
  ],
  slots: [
    {
      slot: 'dashboard.cards',
      component: 'orders/status-card',
      permission: can.view,
      flag: statusCard,
    },
  ],
});
