import { TenantError } from '../../errors/errors.ts';
import { column } from '../../schema/columns/column.ts';
import { currentScope } from '../../work/scope.ts';
import { defineMixin, type MixinContext } from './define-mixin.ts';

/** Stamps and filters by the tenant in scope. A row-level security policy backs it. */
export const MultiTenant = defineMixin({
  name: 'MultiTenant',
  columns: { tenantId: column.text() },
  filter: ({ table, ref, sql }) =>
    currentScope().allTenants ? undefined : sql('?? = ?', [ref('tenantId'), tenantInScope(table)]),
  onInsert: (context) => ({ tenantId: namedTenant(context) ?? tenantInScope(context.table) }),
  onUpdate: (context) => ({ tenantId: namedTenant(context) }),
});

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
