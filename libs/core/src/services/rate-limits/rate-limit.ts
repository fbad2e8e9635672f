import { defineContract } from '../../kernel/injection/contract.ts';
import type { MessageKey } from '../../kernel/names/names.ts';

/** A rate limit policy, for an endpoint's `rateLimit` and its module's `rateLimits`. */
export interface RateLimit {
  /** `<module>.<name>`. Endpoints with the same policy share its counters. */
  readonly key: string;
  /** The name under which admins see it. */
  readonly label: MessageKey;
  /** Whose requests share a counter. `address` is the IP address, and the others fall back on it. */
  readonly by: 'address' | 'user' | 'tenant';
  /** The number of requests allowed in one window. */
  readonly limit: number;
  /** The length of the window. */
  readonly seconds: number;
}

/**
 * Declares a rate limit. A request beyond it gets 429 with `Retry-After`, provided that a module
 * provides `RateLimiter`.
 *
 * @example
 * ```ts
 * import { defineRateLimit } from '@mortise/core/contracts';
 *
 * export const searches = defineRateLimit({
 *   key: 'orders.searches',
 *   label: 'core.ui.search',
 *   by: 'user',
 *   limit: 60,
 *   seconds: 60,
 * });
 * ```
 */
export function defineRateLimit(policy: RateLimit): RateLimit {
  return policy;
}

/** Counts requests against rate limits. */
export interface RateLimiter {
  /** Counts one request. Returns the seconds to wait if it exceeds the limit, and else 0. */
  consume(policy: RateLimit, ipAddress: string): Promise<number>;
}

/** The rate limiting module provides it. It has no default, so use `optional(RateLimiter)`. */
export const RateLimiter = defineContract<RateLimiter>('core.rate-limiter');
