import { toWireValue } from '../driver/pg/internals.ts';
import type { Step } from '../driver/pg/round-trip.ts';
import { UnsupportedQueryError } from '../errors/errors.ts';
import type { Scope } from './scope.ts';
import type { Statement } from './statement.ts';

export const TENANT_SETTING = 'mortise.tenant';
export const ALL_TENANTS_SETTING = 'mortise.all_tenants';

const SET_TENANT = `select set_config('${TENANT_SETTING}', $1, true), set_config('${ALL_TENANTS_SETTING}', $2, true)`;
const READ_ONLY = `${SET_TENANT}, set_config('transaction_read_only', 'on', true)`;
const READ_ONLY_ONE_PLAN = `${READ_ONLY}, set_config('plan_cache_mode', 'force_generic_plan', true)`;

const SET_TIMEOUT = `select set_config('mortise.usual_timeout', current_setting('statement_timeout'), true),
  set_config('statement_timeout', $1, true)`;
const RESET_TIMEOUT = `select set_config('statement_timeout', current_setting('mortise.usual_timeout'), true)`;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
/** The protocol counts a statement's values in 16 bits. */
const MAX_VALUES = 65_535;

/**
 * A statement, behind the one that tells the policies its tenant for this transaction, and within
 * the scope's timeout if there is one.
 */
export function asTenant(
  { text, values, hasOnePlan }: Statement,
  { tenantId = '', allTenants, timeoutMs }: Scope,
  { isKept = false, readOnly = false, isAnswered = true },
): Step[] {
  if (values && values.length > MAX_VALUES) {
    throw new UnsupportedQueryError(
      `This statement has ${values.length} values, and PostgreSQL takes ${MAX_VALUES}. ` +
        'Pass a list as one array, as in "id = any(?)", or split the statement.',
    );
  }
  const setTenant = {
    text: readOnly ? (hasOnePlan ? READ_ONLY_ONE_PLAN : READ_ONLY) : SET_TENANT,
    values: [tenantId, allTenants ? 'on' : ''],
    isKept: true,
  };
  const own = { text, values: values?.map(toWireValue), isKept, isAnswered };
  if (!timeoutMs) return [setTenant, own];
  const limit = String(Math.min(Math.ceil(timeoutMs), MAX_TIMEOUT_MS));
  return [
    setTenant,
    { text: SET_TIMEOUT, values: [limit], isKept: true },
    own,
    { text: RESET_TIMEOUT, isKept: true },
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
