import { Inventory } from '@mortise/catalog/contracts';
import { defineModule, Events, optional, provide } from '@mortise/core';
import { confirmOrder } from './confirm-order.ts';
import { can, OrderPlaced, Orders, pageSize, statusCard } from './contracts.ts';
import { OrderBin } from './order-bin.ts';
import { orderList } from './order-list.ts';
import { OrderService } from './order-service.ts';

const uses = { events: Events, inventory: optional(Inventory) };

export default defineModule({
  name: 'orders',
  routePrefix: '/api/orders',
  viewPrefix: '/orders',
  permissions: can,
  provides: [
    provide(Orders, uses, (services) => new OrderService(services)),
    provide(OrderBin, uses, (services) => new OrderService(services)),
  ],
  lists: [orderList],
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
