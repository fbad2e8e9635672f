import { afterAll, beforeAll, vi } from 'vitest';
import { TRAITS } from '../../src/schema/mixin-rules.ts';
import { Order, shopModels } from './shop.ts';

export const layers = ['both layers', 'the policy alone', 'the builder alone'];

/** Switches one layer of tenancy off for a suite, to show that the other is enough. */
export function useLayer(shop, layer) {
  beforeAll(async () => {
    if (layer === 'the policy alone') {
      const rules = Order.table.mixins.find((mixin) => mixin[TRAITS]?.feature === 'tenancy');
      vi.spyOn(rules, 'filter').mockReturnValue(undefined);
    }
    if (layer === 'the builder alone') {
      for (const { table } of shopModels) {
        await shop.peek(`alter table shop."${table.name}" disable row level security`);
      }
    }
  });
  afterAll(() => vi.restoreAllMocks());
}
