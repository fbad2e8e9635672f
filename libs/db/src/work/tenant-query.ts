import { toWireValue } from '../driver/pg/internals.ts';
import type { Step } from '../driver/pg/round-trip.ts';
import { UnsupportedQueryError } from '../errors/errors.ts';
import type { Scope } from './scope.ts';
import type { Statement } from './statement.ts';

export const TENANT_SETTING = 'mortise.tenant';
export const ALL_TENANTS_SETTING = 'mortise.all_tenants';

const SET_TENANT = `select set_config('${TENANT_SETTING}', $1, true), set_config('${ALL_TENANTS_SETTING}', $2, true)`;
const READ_ONLY = `${SET_TENANT}, set_config('transaction_read_only', 'on', true)`;
const READ_ONLY_GENERIC_PLAN = `${READ_ONLY}, set_config('plan_cache_mode', 'force_generic_plan', true)`;

const SET_TIMEOUT = `select set_config('mortise.usual_timeout', current_setting('statement_timeout'), true),
  set_config('statement_timeout', $1, true)`;
const RESET_TIMEOUT = `select set_config('statement_timeout', current_setting('mortise.usual_timeout'), true)`;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
/** The protocol counts a statement's values in 16 bits. */
const MAX_VALUES = 65_535;

/**
 * The steps for one statement: first the one that sets its tenant for the row-level security
 * policies, then the statement, within the scope's timeout if there is one.
 */
export function asTenant(
  { text, values, usesGenericPlan }: Statement,
  { tenantId = '', allTenants, timeoutMs }: Scope,
  { canPrepare = false, readOnly = false, needsResult = true },
): Step[] {
  if (values && values.length > MAX_VALUES) {
    throw new UnsupportedQueryError(
      `This statement has ${values.length} values, and PostgreSQL takes ${MAX_VALUES}. ` +
        'Pass a list as one array, as in "id = any(?)", or split the statement.',
    );
  }
  const readSettings = usesGenericPlan ? READ_ONLY_GENERIC_PLAN : READ_ONLY;
  const setTenant = {
    text: readOnly ? readSettings : SET_TENANT,
    values: [tenantId, allTenants ? 'on' : ''],
    canPrepare: true,
  };
  const own = { text, values: values?.map(toWireValue), canPrepare, needsResult };
  if (!timeoutMs) return [setTenant, own];
  const limit = String(Math.min(Math.ceil(timeoutMs), MAX_TIMEOUT_MS));
  return [
    setTenant,
    { text: SET_TIMEOUT, values: [limit], canPrepare: true },
    own,
    { text: RESET_TIMEOUT, canPrepare: true },
  ];
}
