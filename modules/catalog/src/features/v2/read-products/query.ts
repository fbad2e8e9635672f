import { CursorQuery } from '@mortise/core/contracts';
import { z } from 'zod';

export const FindProducts = CursorQuery.extend({ onlyAvailable: z.boolean().default(false) });
export type FindProducts = z.output<typeof FindProducts>;
