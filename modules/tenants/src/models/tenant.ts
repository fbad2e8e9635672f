import { Audited, column, compose, defineTable, MultiTenant } from '@mortise/db';

const TenantTable = defineTable(
  'tenants',
  'tenant',
  {
    slug: column.string(63).unique(),
    name: column.string(100),
    active: column.boolean().default(true),
  },
  { global: true, sorts: ['name', 'slug', 'active'] },
);
export class Tenant extends compose(TenantTable, Audited) {}

const HostnameTable = defineTable(
  'tenants',
  'hostname',
  { hostname: column.string(253).unique(), slug: column.string(63).indexed() },
  { global: true },
);
export class Hostname extends compose(HostnameTable, Audited) {}

const MembershipTable = defineTable('tenants', 'membership', { userId: column.text().unique() });
export class Membership extends compose(MembershipTable, Audited, MultiTenant) {}
