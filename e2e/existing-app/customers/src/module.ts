import { defineModule } from '@mortise/core';
import { can, Refunded } from './contracts.ts';

export default defineModule({
  name: 'customers',
  routePrefix: '/api/customers',
  permissions: can,
  publishes: [Refunded],
});
