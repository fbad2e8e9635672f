import { defineContract, definePermissions } from '@mortise/core/contracts';
import { z } from 'zod';

// A limit protects the platform from its tenants, so they do not set it.
export const can = definePermissions('rate-limiting', ['manage'], { platform: ['manage'] });

export const Tuning = z.object({
  limit: z.int().min(1).max(1_000_000_000),
  seconds: z.int().min(1).max(86_400),
});
export type Tuning = z.output<typeof Tuning>;

export const PolicyOut = Tuning.extend({
  key: z.string(),
  label: z.string(),
  by: z.enum(['address', 'user', 'tenant']),
  isTuned: z.boolean(),
});
export type PolicyOut = z.output<typeof PolicyOut>;

/** To count a request outside an endpoint, use core's `RateLimiter`. */
export interface RateLimits {
  list(): Promise<PolicyOut[]>;
  /** Null goes back to what the code declares. Either way, the counts start again. */
  tune(key: string, tuning: Tuning | null): Promise<void>;
}
export const RateLimits = defineContract<RateLimits>('rate-limiting');
