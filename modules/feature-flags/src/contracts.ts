import { defineContract, definePermissions } from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permission to `manage` feature flags. It is platform-wide, so no tenant can release a feature
 * to itself.
 */
export const can = definePermissions('feature-flags', ['manage'], { platform: ['manage'] });

/** Whom an override applies to, in order of precedence. */
export const Target = z.enum(['user', 'role', 'tenant', 'global']);
export type Target = z.output<typeof Target>;

/** Identifies one override of a flag. Every target but `global` needs a `targetId`. */
export const OverrideKey = z.object({
  target: Target,
  /** A user's or a role's id, or a tenant's slug. */
  targetId: z.string().trim().max(100).nullish(),
});
export type OverrideKey = z.output<typeof OverrideKey>;

/**
 * An override with its rollout `percentage`: 0 is off, 100 is on, and anything in between turns the
 * flag on for a stable share of the users.
 */
export const OverrideInput = OverrideKey.extend({ percentage: z.int().min(0).max(100) });
export type OverrideInput = z.output<typeof OverrideInput>;

/**
 * A feature flag with its translated label, its state where no override applies, and its overrides.
 */
export const FlagOut = z.object({
  key: z.string(),
  label: z.string(),
  default: z.boolean(),
  overrides: z.array(OverrideInput),
});
export type FlagOut = z.output<typeof FlagOut>;

/**
 * Lists feature flags and edits their overrides. It checks no permission. To ask whether a flag is
 * on, use core's `Flags`.
 *
 * @example
 * ```ts
 * import type { FlagControl } from '@mortise/feature-flags/contracts';
 *
 * export async function startRollout(flags: FlagControl) {
 *   await flags.set('orders.statusCard', { target: 'global', percentage: 10 });
 *   await flags.set('orders.statusCard', { target: 'tenant', targetId: 'acme', percentage: 100 });
 * }
 * ```
 */
export interface FlagControl {
  /** Returns every flag that a module declares. */
  list(): Promise<FlagOut[]>;
  /**
   * Creates or replaces the flag's override for one target.
   * @throws `NotFoundError` if no module declares a flag with this key.
   * @throws `InvalidError` if the target needs a `targetId` and has none.
   */
  set(flag: string, override: OverrideInput): Promise<void>;
  /**
   * Removes the flag's override for one target, if there is one.
   * @throws `NotFoundError` if no module declares a flag with this key.
   * @throws `InvalidError` if the target needs a `targetId` and has none.
   */
  remove(flag: string, override: OverrideKey): Promise<void>;
}

/** Inject this to get the service. The `feature-flags` module provides it. */
export const FlagControl = defineContract<FlagControl>('feature-flags');

interface Resolution<Value> {
  /** The flag's state, or the fallback after an error. */
  value: Value;
  /** `TARGETING_MATCH`, or `ERROR`. */
  reason: string;
}
type Resolve = <Value>(
  key: string,
  fallback: Value,
  context: Record<string, unknown>,
) => Promise<Resolution<Value>>;

/**
 * An OpenFeature provider for the app's flags, to pass to `OpenFeature.setProvider(…)`. In the
 * evaluation context, `targetingKey` is the user's id and `tenantId` the tenant's. They default to
 * the current user and tenant.
 */
export interface OpenFeatureProvider {
  /** Identifies the provider to OpenFeature. */
  readonly metadata: {
    /** Always `mortise`. */
    readonly name: string;
  };
  /** Marks the provider as one for OpenFeature's server SDK. */
  readonly runsOn: 'server';
  /** Evaluates a flag. An unknown key gives the fallback, with the error code `FLAG_NOT_FOUND`. */
  resolveBooleanEvaluation: Resolve;
  /**
   * Gives the fallback with an error code, since flags are boolean: `TYPE_MISMATCH` for a known
   * key.
   */
  resolveStringEvaluation: Resolve;
  /**
   * Gives the fallback with an error code, since flags are boolean: `TYPE_MISMATCH` for a known
   * key.
   */
  resolveNumberEvaluation: Resolve;
  /**
   * Gives the fallback with an error code, since flags are boolean: `TYPE_MISMATCH` for a known
   * key.
   */
  resolveObjectEvaluation: Resolve;
}

/** Inject this to get the service. The `feature-flags` module provides it. */
export const OpenFeatureProvider = defineContract<OpenFeatureProvider>('feature-flags.openfeature');
