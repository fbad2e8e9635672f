import { snakeCase } from '../../schema/naming.ts';
import { identifierOf, partsOfRaw } from './internals.ts';
import { isPlainObject } from './mentions.ts';

const POSITIONAL = /(?<!\\)\?\??/g;
const NAMED = /:(\w+)(:(?!:))?/g;

/** Raw SQL with the names and the SQL among its bindings written out. Values and queries stay placeholders. */
export function spelledOut(sql: string, bindings: unknown): string {
  if (bindings === undefined || bindings === null) return sql;
  if (isPlainObject(bindings))
    return sql.replace(
      NAMED,
      (placeholder, key, isName) => textOf(bindings[key], !!isName) ?? placeholder,
    );
  const listed = Array.isArray(bindings) ? bindings : [bindings];
  let position = 0;
  return sql.replace(
    POSITIONAL,
    (placeholder) => textOf(listed[position++], placeholder === '??') ?? placeholder,
  );
}

function textOf(value: unknown, isName: boolean): string | undefined {
  const raw = partsOfRaw(value);
  if (raw) {
    const name = identifierOf(value);
    return name ? inSql(name) : spelledOut(raw.sql, raw.bindings);
  }
  if (!isName) return undefined;
  if (typeof value === 'string') return inSql(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return undefined;
  return Object.values(value)
    .map((each) => textOf(each, true))
    .join(', ');
}

function inSql(name: string): string {
  return name
    .split(/\s+as\s+/i)
    .map(snakeCase)
    .join(' as ');
}
