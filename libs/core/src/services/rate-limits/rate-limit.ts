import { defineContract } from '../../kernel/injection/contract.ts';
import type { MessageKey } from '../../kernel/names/names.ts';

export interface RateLimit {
  /** `<module>.<name>` */
  readonly key: string;
  readonly label: MessageKey;
  /** Whose requests share one count. Without a user or a tenant, the address stands in. */
  readonly by: 'address' | 'user' | 'tenant';
  readonly limit: number;
  readonly seconds: number;
}

export function defineRateLimit(policy: RateLimit): RateLimit {
  return policy;
}

/** Has no default, so ask for it with `optional(RateLimiter)`. */
export interface RateLimiter {
  /** Counts one request. Returns the seconds to wait if it is one too many, and else 0. */
  consume(policy: RateLimit, address: string): Promise<number>;
}

export const RateLimiter = defineContract<RateLimiter>('core.rate-limiter');
