import { isDeepStrictEqual } from 'node:util';
import { AccessDeniedError } from '../../errors/errors.ts';
import type { ColumnDefinition } from '../../schema/columns/column.ts';
import { fieldOf, snakeCase } from '../../schema/naming.ts';
import type { FieldRule } from '../../schema/policy-rules.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import { activePolicyOf, currentPolicyCaller } from '../../work/actor.ts';

/** The fields that read as null for the current caller. */
export function hiddenFieldsOf(table: Table): string[] {
  return fieldsDenied(table, ({ read }) => [read]);
}

/** The fields that the current caller may not change, hidden ones included. */
export function readOnlyFieldsOf(table: Table): string[] {
  return fieldsDenied(table, ({ read, write }) => [read, write]);
}

function fieldsDenied(table: Table, needs: (rule: FieldRule) => (string | undefined)[]): string[] {
  const fields = activePolicyOf(table)?.fields;
  if (!fields) return [];
  const { can } = currentPolicyCaller();
  return Object.entries(fields).flatMap(([field, rule = {}]) =>
    needs(rule).some((permission) => permission && !can(permission)) ? field : [],
  );
}

export function readOnlyError(fields: readonly string[]): AccessDeniedError {
  return new AccessDeniedError(`You may not change ${fields.join(' or ')}.`, fields);
}

/** A new row without the read-only fields, which it may give only as null or as their default. */
export function withoutReadOnlyFields(table: Table, given: Row): Row {
  const readOnly = readOnlyFieldsOf(table);
  if (readOnly.length === 0) return given;
  const entries = Object.entries(given).filter(([key, value]) => {
    const field = fieldOf(key);
    if (!readOnly.includes(field)) return true;
    if (value === undefined || value === null || isDefault(table, field, value)) return false;
    throw readOnlyError([field]);
  });
  return Object.fromEntries(entries);
}

function isDefault(table: Table, field: string, value: unknown): boolean {
  const { type, default: standard } = table.columns.get(field) as ColumnDefinition;
  if (standard === undefined) return false;
  if (type.kind === 'json' && typeof value === 'string') return value === JSON.stringify(standard);
  if (type.kind === 'decimal') return Number(value) === Number(standard);
  return isDeepStrictEqual(value, standard);
}

/** A new row with the policy's defaults in the fields that it leaves out or gives as null. */
export function withPolicyDefaults(table: Table, given: Row): Row {
  const defaults = activePolicyOf(table)?.defaults?.(currentPolicyCaller());
  if (!defaults) return given;
  const filled = Object.entries(given).filter(([key, value]) => {
    const isBlank = value === undefined || value === null;
    return !isBlank || Reflect.get(defaults, fieldOf(key)) === undefined;
  });
  return { ...defaults, ...Object.fromEntries(filled) };
}

/** The rows of an upsert as it merges them. Defaults are for new rows, and must not take over a stored one. */
export function withoutPolicyDefaults(
  table: Table,
  rows: readonly Row[],
  given: readonly Row[],
): readonly Row[] {
  const defaults = activePolicyOf(table)?.defaults?.(currentPolicyCaller());
  if (!defaults) return rows;
  return rows.map((row, index) => {
    const own = Object.entries(withoutReadOnlyFields(table, given[index] ?? {}));
    const named = own.flatMap(([key, value]) => (value === undefined ? [] : fieldOf(key)));
    const isOwn = (field: string) => !Object.hasOwn(defaults, field) || named.includes(field);
    return Object.fromEntries(Object.entries(row).filter(([field]) => isOwn(field)));
  });
}

/**
 * Splits an update into what it sets and the read-only fields that it repeats, as a form does. Those
 * must equal the stored values. A hidden field may only be repeated as the null that it read as.
 */
export function splitReadOnlyFields(table: Table, given: Row): { changes: Row; repeated: Row } {
  const readOnly = readOnlyFieldsOf(table);
  if (readOnly.length === 0) return { changes: given, repeated: {} };
  const hidden = hiddenFieldsOf(table);
  const changes: Row = {};
  const repeated: Row = {};
  for (const [key, value] of Object.entries(given)) {
    const field = fieldOf(key);
    if (!readOnly.includes(field)) changes[key] = value;
    else if (!hidden.includes(field)) repeated[field] = value;
    else if (value !== undefined && value !== null) throw readOnlyError([field]);
  }
  return { changes, repeated };
}

/**
 * A write cannot read through a mask, so one is refused whose own SQL names a hidden column, or takes
 * the row as a whole, as `to_jsonb(task)` does.
 */
export function refuseHiddenColumns(table: Table, alias: string | undefined, sql: string): void {
  const hidden = hiddenFieldsOf(table);
  const names = (field: string) => new RegExp(`\\b${snakeCase(field)}\\b`, 'i').test(sql);
  const named = takesWholeRow(table, alias, sql) ? hidden : hidden.filter(names);
  if (named.length > 0)
    throw new AccessDeniedError(`You may not read ${named.join(' or ')}.`, named);
}

function takesWholeRow(table: Table, alias: string | undefined, sql: string): boolean {
  const name = alias ? snakeCase(alias) : table.name;
  const tokens =
    sql
      .toLowerCase()
      .replaceAll('"', '')
      .match(/'[^']*'|[\w$.]+(?:(?<=\.)\*)?|\S/g) ?? [];
  return tokens.some((token, index) => {
    // A subquery's own select list, or its name for another table, is not this row.
    if (token === `${name}.*` || token === `${table.fullName}.*`)
      return tokens[index + 1] !== 'from';
    const isAlias = /^(as|from|join|with)$/.test(tokens[index - 1] ?? '');
    return token === name && !isAlias && !table.columns.has(fieldOf(name));
  });
}
