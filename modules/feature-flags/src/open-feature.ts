import type { Flags, Registry } from '@mortise/core';
import { currentTenantId, currentUserId, withTenant, withUser } from '@mortise/db';
import type { OpenFeatureProvider } from './contracts.ts';

export function createOpenFeatureProvider({
  flags,
  registry,
}: {
  flags: Flags;
  registry: Registry;
}): OpenFeatureProvider {
  async function resolve<Value>(key: string, fallback: Value, context: Record<string, unknown>) {
    const flag = registry.flags.find((each) => each.key === key);
    const errorCode = !flag ? 'FLAG_NOT_FOUND' : typeof fallback !== 'boolean' && 'TYPE_MISMATCH';
    if (!flag || errorCode) return { value: fallback, reason: 'ERROR', errorCode };
    const { targetingKey = currentUserId(), tenantId = currentTenantId() } = context as Record<
      string,
      string | undefined
    >;
    const evaluate = () => withUser(targetingKey, () => flags.isOn(flag));
    return {
      value: (await (tenantId ? withTenant(tenantId, evaluate) : evaluate())) as Value,
      reason: 'TARGETING_MATCH',
    };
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
