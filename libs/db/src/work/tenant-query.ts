import { toWireValue } from '../driver/pg/internals.ts';
import type { Step } from '../driver/pg/round-trip.ts';
import { UnsupportedQueryError } from '../errors/errors.ts';
import type { Scope } from './scope.ts';
import type { Statement } from './statement.ts';

export const TENANT_SETTING = 'mortise.tenant';
export const ALL_TENANTS_SETTING = 'mortise.all_tenants';

const SET_TENANT = `select set_config('${TENANT_SETTING}', $1, true), set_config('${ALL_TENANTS_SETTING}', $2, true)`;
const READ_ONLY = `${SET_TENANT}, set_config('transaction_read_only', 'on', true)`;
const withSettings = (sql: string, settings: Record<string, string>): string =>
  Object.entries(settings).reduce(
    (all, [name, value]) => `${all}, set_config('${name}', '${value}', true)`,
    sql,
  );
// Tenants differ in size, and the plan for an average one can be ruinous for a small one.
const PLAN_FOR_TENANT = withSettings(READ_ONLY, { plan_cache_mode: 'force_custom_plan' });
// The planner assumes that a tenant's rows are spread evenly, whereas they arrive in blocks.
const INDEXES_ONLY = { enable_seqscan: 'off', jit: 'off' };
const PLAN_ON_INDEXES = withSettings(PLAN_FOR_TENANT, INDEXES_ONLY);
const PLAN_IN_ORDER = withSettings(PLAN_ON_INDEXES, { enable_sort: 'off' });
const PLAN_ONCE = withSettings(READ_ONLY, {
  ...INDEXES_ONLY,
  plan_cache_mode: 'force_generic_plan',
  max_parallel_workers_per_gather: '0',
});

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
  statement: Statement,
  { tenantId = '', allTenants, timeoutMs, planning }: Scope,
  { canPrepare = false, readOnly = false, needsResult = true },
): Step[] {
  const { text, values } = statement;
  if (values && values.length > MAX_VALUES) {
    throw new UnsupportedQueryError(
      `This statement has ${values.length} values, and PostgreSQL takes ${MAX_VALUES}. ` +
        'Pass a list as one array, as in "id = any(?)", or split the statement.',
    );
  }
  const setTenant = {
    text: readOnly ? settingsOfRead(statement, planning) : SET_TENANT,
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

function settingsOfRead(statement: Statement, planning: Scope['planning']): string {
  if (statement.usesGenericPlan) return PLAN_ONCE;
  if (planning) return planning === 'order' ? PLAN_IN_ORDER : PLAN_ON_INDEXES;
  const dependsOnTenant = !statement.isReadById && statement.text.includes('tenant_id');
  return dependsOnTenant ? PLAN_FOR_TENANT : READ_ONLY;
}
