import { defineContract, definePermissions } from '@mortise/core/contracts';
import { z } from 'zod';

// What is released to whom is the platform's decision, and no tenant's.
export const can = definePermissions('feature-flags', ['manage'], { platform: ['manage'] });

/** In the order in which they decide. */
export const Target = z.enum(['user', 'role', 'tenant', 'global']);
export type Target = z.output<typeof Target>;

export const OverrideKey = z.object({
  target: Target,
  /** A user's or a role's id, or a tenant's slug. */
  targetId: z.string().trim().max(100).nullish(),
});
export type OverrideKey = z.output<typeof OverrideKey>;

/** 0 is off, 100 is on, and between them a stable share of the users gets it. */
export const OverrideInput = OverrideKey.extend({ percentage: z.int().min(0).max(100) });
export type OverrideInput = z.output<typeof OverrideInput>;

export const FlagOut = z.object({
  key: z.string(),
  label: z.string(),
  default: z.boolean(),
  overrides: z.array(OverrideInput),
});
export type FlagOut = z.output<typeof FlagOut>;

/** To ask whether a flag is on, use core's `Flags`. */
export interface FlagControl {
  list(): Promise<FlagOut[]>;
  set(flag: string, override: OverrideInput): Promise<void>;
  remove(flag: string, override: OverrideKey): Promise<void>;
}
export const FlagControl = defineContract<FlagControl>('feature-flags');

interface Resolution<Value> {
  value: Value;
  reason: string;
}
type Resolve = <Value>(
  key: string,
  fallback: Value,
  context: Record<string, unknown>,
) => Promise<Resolution<Value>>;

/** For `OpenFeature.setProvider(…)`. The context's `targetingKey` is the user, and `tenantId` the tenant. */
export interface OpenFeatureProvider {
  readonly metadata: { readonly name: string };
  readonly runsOn: 'server';
  resolveBooleanEvaluation: Resolve;
  resolveStringEvaluation: Resolve;
  resolveNumberEvaluation: Resolve;
  resolveObjectEvaluation: Resolve;
}
export const OpenFeatureProvider = defineContract<OpenFeatureProvider>('feature-flags.openfeature');
