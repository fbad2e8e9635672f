import { defineContract, definePermissions } from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permission to `manage` rate limits. It is platform-wide, since limits protect the platform
 * from its tenants.
 */
export const can = definePermissions('rate-limiting', ['manage'], { platform: ['manage'] });

/** A rate limit's numbers: at most `limit` requests in a fixed window of `seconds`, up to a day. */
export const Tuning = z.object({
  limit: z.int().min(1).max(1_000_000_000),
  seconds: z.int().min(1).max(86_400),
});
export type Tuning = z.output<typeof Tuning>;

/**
 * A rate limit policy with the numbers that apply now. `by: 'address'` counts by IP address.
 * `isTuned` says whether the numbers override those in the code.
 */
export const PolicyOut = Tuning.extend({
  key: z.string(),
  label: z.string(),
  by: z.enum(['address', 'user', 'tenant']),
  isTuned: z.boolean(),
});
export type PolicyOut = z.output<typeof PolicyOut>;

/**
 * Lists rate limit policies and changes their numbers at run time. It checks no permission. To
 * count a request outside an endpoint, use core's `RateLimiter`.
 *
 * @example
 * ```ts
 * import type { RateLimits } from '@mortise/rate-limiting/contracts';
 *
 * export async function allowMoreTestMails(limits: RateLimits) {
 *   await limits.tune('email.test', { limit: 100, seconds: 3600 });
 * }
 * ```
 */
export interface RateLimits {
  /** Returns every policy that a module declares. */
  list(): Promise<PolicyOut[]>;
  /**
   * Overrides a policy's numbers on all hosts. Null restores those in the code. Each pair of
   * numbers has its own counters, so requests that were counted under others do not carry over.
   * @throws `NotFoundError` if no module declares a policy with this key.
   */
  tune(key: string, tuning: Tuning | null): Promise<void>;
}

/** Inject this to get the service. The `rate-limiting` module provides it. */
export const RateLimits = defineContract<RateLimits>('rate-limiting');
