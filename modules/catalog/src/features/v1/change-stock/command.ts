import { field } from '@mortise/core/contracts';
import { z } from 'zod';

/** A difference and not a total, so that it cannot overwrite an order that came in meanwhile. */
export const ChangeStock = z.object({ by: field.integer() });
export type ChangeStock = z.output<typeof ChangeStock>;
