import { snakeCase } from '../../schema/naming.ts';
import type { Row } from '../../schema/row.ts';
import { definedTables, type Table } from '../../schema/table.ts';
import { identifierOf, isBuilder } from './internals.ts';

/** A table or a column as a query names it. `target` is a name, or else SQL. */
export interface Mention {
  readonly target: unknown;
  readonly alias?: string;
}

/** The `from` of a query, or one of its joins. */
export interface Source {
  readonly table?: unknown;
  readonly schema?: string;
  readonly definition?: Table;
}

/** Reads the ways in which Knex takes a name: `name`, `name as alias`, `{ alias: name }`, a list. */
export function mentionsIn(value: unknown): Mention[] {
  if (Array.isArray(value)) return value.flatMap(mentionsIn);
  if (isPlainObject(value)) {
    return Object.entries(value).map(([alias, target]) => ({
      target: identifierOf(target)?.trim() ?? target,
      alias,
    }));
  }
  if (isBuilder(value)) return [{ target: value, alias: value._single.as }];
  const [name, alias] = identifierOf(value)?.split(/\s+as\s+/i) ?? [];
  return value ? [{ target: name?.trim() ?? value, alias: alias?.trim() }] : [];
}

export function tableOf({ target }: Mention, { schema, definition }: Source): Table | undefined {
  if (typeof target !== 'string') return undefined;
  const qualified = schema && !target.includes('.') ? `${schema}.${target}` : target;
  // Knex trims each part of a name.
  const fullName = snakeCase(qualified.replace(/\s*\.\s*/, '.'));
  return definition?.fullName === fullName ? definition : definedTables.find(fullName);
}

export function isPlainObject(value: unknown): value is Row {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
