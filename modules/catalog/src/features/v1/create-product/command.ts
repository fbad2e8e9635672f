import { field } from '@mortise/core/contracts';
import { z } from 'zod';

export const CreateProduct = z.object({
  name: field.string(200),
  price: field.decimal(10, 2, { signed: false }),
  stockQuantity: field.integer().min(0).default(0),
});
export type CreateProduct = z.output<typeof CreateProduct>;
