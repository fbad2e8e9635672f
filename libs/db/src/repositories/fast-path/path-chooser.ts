import { TableModel } from '../../models/define-table.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import { serializeJson } from '../../schema/columns/json.ts';
import type { Table } from '../../schema/table.ts';
import { currentScope } from '../../work/scope.ts';
import type { Row } from '../../work/statement.ts';

/** Their SQL depends on the tenant and on nothing else. */
const PREDICTABLE = new Set(['Audited', 'MultiTenant', 'SoftDeletes', 'Versioned']);

// Whatever else a model overrides could change a query, its values or its result.
const HARMLESS = new Set([
  ...['length', 'name', 'prototype', 'constructor'],
  ...['table', 'tableName', 'jsonAttributes', 'relationMappings', 'modifiers'],
  ...['virtualAttributes', '$formatJson', 'toJSON'],
]);
const HOOKS_WITHOUT_DEFAULT = new Set(['jsonSchema', 'columnNameMappers']);

/** False where a hook or a mixin of one's own could change a statement from call to call. */
export function isPredictable(model: typeof TableModel): boolean {
  return (
    model.table.mixins.every(({ name }) => PREDICTABLE.has(name)) &&
    // An instance's own field may be a hook, or a value that each new row starts with.
    Object.keys(new model()).length === 0 &&
    !overrides(model, TableModel) &&
    !overrides(model.prototype, TableModel.prototype)
  );
}

/** A kept statement names one tenant. */
export function scopeFits({ isTenantOwned }: Table): boolean {
  const { tenantId, allTenants } = currentScope();
  return !isTenantOwned || (!!tenantId && !allTenants);
}

/** The values as the database takes them, unless one is SQL, a subquery or for no column. */
export function plainValues({ columns }: Table, values: object): Row | undefined {
  const plain: Row = {};
  for (const [field, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const kind = columns.get(field)?.type.kind;
    if (!kind || isSql(value)) return undefined;
    const isScalar = value === null || typeof value !== 'object' || value instanceof Date;
    if (kind !== 'json' && !isScalar) return undefined;
    plain[field] = kind === 'json' && value !== null ? serializeJson(value, field) : value;
  }
  return plain;
}

function overrides(own: object, base: object): boolean {
  if (own === base) return false;
  const isHook = (name: string) => name in base || HOOKS_WITHOUT_DEFAULT.has(name);
  return (
    Object.getOwnPropertyNames(own).some(
      (name) => !HARMLESS.has(name) && !name.startsWith('$$') && isHook(name),
    ) || overrides(Object.getPrototypeOf(own), base)
  );
}
