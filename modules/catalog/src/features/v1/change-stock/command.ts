import { field } from '@mortise/core/contracts';
import { z } from 'zod';

/** A difference instead of a total, so that it cannot overwrite a concurrent reservation. */
export const ChangeStock = z.object({ by: field.integer() });
export type ChangeStock = z.output<typeof ChangeStock>;
