import type { Flags, Registry } from '@mortise/core';
import { currentTenantId, currentUserId, withTenant, withUser } from '@mortise/db';
import type { OpenFeatureProvider } from './contracts.ts';

interface Targeting {
  targetingKey?: string;
  tenantId?: string;
}

export function createOpenFeatureProvider({
  flags,
  registry,
}: {
  flags: Flags;
  registry: Registry;
}): OpenFeatureProvider {
  async function resolve<Value>(key: string, fallback: Value, context: Record<string, unknown>) {
    const flag = registry.flags.find((each) => each.key === key);
    if (!flag) return { value: fallback, reason: 'ERROR', errorCode: 'FLAG_NOT_FOUND' };
    if (typeof fallback !== 'boolean')
      return { value: fallback, reason: 'ERROR', errorCode: 'TYPE_MISMATCH' };

    const { targetingKey = currentUserId(), tenantId = currentTenantId() } = context as Targeting;
    const evaluate = () => withUser(targetingKey, () => flags.isOn(flag));
    const isOn = tenantId ? await withTenant(tenantId, evaluate) : await evaluate();
    return { value: isOn as Value, reason: 'TARGETING_MATCH' };
  }
  return {
    metadata: { name: 'mortise' },
    runsOn: 'server',
    resolveBooleanEvaluation: resolve,
    resolveStringEvaluation: resolve,
    resolveNumberEvaluation: resolve,
    resolveObjectEvaluation: resolve,
  };
}
