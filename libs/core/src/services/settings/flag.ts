import { defineContract } from '../../kernel/injection/contract.ts';
import type { MessageKey } from '../../kernel/names/names.ts';

/** A feature flag, as `defineFlag` returns it. */
export interface Flag {
  /** `<module>.<name>`. For `orders.newCheckout`, `MORTISE_FLAG_ORDERS_NEW_CHECKOUT` sets it. */
  readonly key: string;
  /** The name under which admins see it. */
  readonly label: MessageKey;
  /** Whether it is on while nothing overrides it. */
  readonly default: boolean;
}

interface FlagOptions extends Omit<Flag, 'default'> {
  /** Whether it is on while nothing overrides it. Default: false. */
  readonly default?: boolean;
}

/**
 * Declares a feature flag. List it in a module's `flags`, then read it with `Flags` or name it as
 * the `flag` of an endpoint or a menu entry.
 *
 * @example
 * ```ts
 * import { defineFlag } from '@mortise/core/contracts';
 *
 * export const newCheckout = defineFlag({ key: 'orders.newCheckout', label: 'orders.new' });
 * ```
 */
export function defineFlag(flag: FlagOptions): Flag {
  return { default: false, ...flag };
}

/** Reads feature flags. */
export interface Flags {
  /**
   * Whether the flag is on for the current user and tenant.
   *
   * @throws Error if no module lists it in its `flags`.
   */
  isOn(flag: Flag): Promise<boolean>;
}

/** Injects the feature flags. Every app has it, and the feature flags module adds overrides. */
export const Flags = defineContract<Flags>('core.flags');
