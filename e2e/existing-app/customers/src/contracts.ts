import { defineContract, defineEvent, definePermissions } from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('customers', ['view', 'create', 'refund']);

export const Refunded = defineEvent(
  'customers.refunded',
  z.object({ refundId: z.int(), reason: z.string().optional() }),
);

/** The shop's old code supplies it. */
export const Barring = defineContract<{ isBarred(name: string): boolean }>('customers.barring');
