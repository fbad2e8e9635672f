import { TenantError } from '../../errors/errors.ts';
import { column } from '../../schema/columns/column.ts';
import type { MixinContext } from '../../schema/mixin-rules.ts';
import { currentScope } from '../../work/scope.ts';
import { defineBuiltInMixin } from './define-mixin.ts';

/**
 * Adds `tenantId`, and confines every query to the tenant in scope. A row-level security policy
 * does the same for hand-written SQL. A query throws a `TenantError` if no tenant is in scope, or
 * if it writes into another.
 *
 * @example
 * ```ts
 * import { column, compose, defineTable, MultiTenant, withTenant } from '@mortise/db';
 *
 * const TaskTable = defineTable('tasks', 'task', { title: column.text() });
 * class Task extends compose(TaskTable, MultiTenant) {}
 *
 * await withTenant('acme', () => Task.query().insert({ title: 'Call back' }));
 * await withTenant('other', () => Task.query()); // []
 * ```
 */
export const MultiTenant = defineBuiltInMixin(
  { feature: 'tenancy', hasCacheableSql: true },
  {
    name: 'MultiTenant',
    columns: { tenantId: column.text() },
    filter: ({ table, ref, sql }) =>
      currentScope().allTenants
        ? undefined
        : sql('?? = ?', [ref('tenantId'), tenantInScope(table)]),
    onInsert: (context) => ({ tenantId: namedTenant(context) ?? tenantInScope(context.table) }),
    onUpdate: (context) => ({ tenantId: namedTenant(context) }),
  },
);

function tenantInScope(table: string): string {
  const { tenantId } = currentScope();
  if (tenantId) return tenantId;
  throw new TenantError(
    'tenant_missing',
    `${table} belongs to tenants, and none is in scope. Use withTenant(id, …) or acrossTenants(…).`,
  );
}

/** Only code that works across tenants may say where a row belongs. */
function namedTenant({ table, given }: MixinContext): string | undefined {
  if (given.tenantId === undefined) return undefined;
  if (currentScope().allTenants) return given.tenantId as string;
  if (given.tenantId === tenantInScope(table)) return undefined;
  throw new TenantError('tenant_mismatch', `A write to ${table} names another tenant.`);
}
