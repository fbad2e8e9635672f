import { ALL_TENANTS_SETTING, TENANT_SETTING } from '../../work/tenant-query.ts';

// A reused connection reports an unset value as '', a new one as null. Neither matches a tenant.
// As subqueries, the settings are read once for a statement and not for each row.
export const IN_TENANT = `tenant_id = (select nullif(current_setting('${TENANT_SETTING}', true), ''))
  or (select current_setting('${ALL_TENANTS_SETTING}', true) = 'on')`;
