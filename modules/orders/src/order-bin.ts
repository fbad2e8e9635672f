import { defineContract } from '@mortise/core/contracts';

export interface OrderBin {
  /** Brings a deleted order back, and reserves the stock that its deletion released. */
  restore(id: string): Promise<void>;
}

export const OrderBin = defineContract<OrderBin>('orders.bin');
