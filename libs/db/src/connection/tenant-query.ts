import type { Scope } from '../scope/scope.ts';
import { toWireValue } from './pg-internals.ts';
import type { Step } from './round-trip.ts';
import type { Statement } from './statement.ts';

export const TENANT_SETTING = 'mortise.tenant';
export const ALL_TENANTS_SETTING = 'mortise.all_tenants';

const SET_TENANT = `select set_config('${TENANT_SETTING}', $1, true), set_config('${ALL_TENANTS_SETTING}', $2, true)`;
const READ_ONLY = `${SET_TENANT}, set_config('transaction_read_only', 'on', true)`;
const READ_ONLY_ONE_PLAN = `${READ_ONLY}, set_config('plan_cache_mode', 'force_generic_plan', true)`;

/** A statement, behind the one that tells the policies its tenant for this transaction. */
export function asTenant(
  { text, values, hasOnePlan }: Statement,
  { tenantId = '', allTenants }: Scope,
  { isKept = false, readOnly = false, isAnswered = true },
): Step[] {
  return [
    {
      text: readOnly ? (hasOnePlan ? READ_ONLY_ONE_PLAN : READ_ONLY) : SET_TENANT,
      values: [tenantId, allTenants ? 'on' : ''],
      isKept: true,
    },
    { text, values: values?.map(toWireValue), isKept, isAnswered },
  ];
}

/** Within one round trip, a tenant that has just been set still holds. */
export function withoutRepeats(steps: readonly Step[]): Step[] {
  let current: Step['values'];
  return steps.filter(({ text, values, isAnswered }) => {
    if (text !== SET_TENANT || isAnswered) return true;
    const isRepeat = current?.every((value, index) => value === values?.[index]);
    current = values;
    return !isRepeat;
  });
}
