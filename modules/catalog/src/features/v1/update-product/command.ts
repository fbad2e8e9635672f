import { field } from '@mortise/core/contracts';
import { z } from 'zod';

export const UpdateProduct = z
  .object({
    name: field.string(200),
    price: field.decimal(10, 2, { signed: false }),
    active: z.boolean(),
    version: field.integer(),
  })
  .partial();
export type UpdateProduct = z.output<typeof UpdateProduct>;
