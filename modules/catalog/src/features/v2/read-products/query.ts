import { CursorQuery } from '@mortise/core/contracts';
import { z } from 'zod';
import { productList } from '../../../product-list.ts';

export const FindProducts = CursorQuery.extend({
  filter: productList.selection.shape.filter,
  onlyAvailable: z.boolean().default(false),
});
export type FindProducts = z.output<typeof FindProducts>;
