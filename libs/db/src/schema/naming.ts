import { createHash } from 'node:crypto';

export const MAX_IDENTIFIER = 63;

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export function camelCase(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** The property behind any spelling that Knex takes for a column. */
export function fieldOf(key: string): string {
  return camelCase(key.slice(key.lastIndexOf('.') + 1).trim());
}

/** The schema that holds a module's tables. */
export function schemaOf(moduleName: string): string {
  return moduleName.replaceAll('-', '_');
}

export function quote(identifier: string): string {
  return `"${identifier.replaceAll('"', '""')}"`;
}

/** PostgreSQL truncates long names, which could make two of them collide. */
export function constraintName(table: string, fields: readonly string[], suffix: string): string {
  const name = [table, ...fields.map(snakeCase), suffix].join('_');
  if (name.length <= MAX_IDENTIFIER) return name;
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${name.slice(0, MAX_IDENTIFIER - suffix.length - 10)}_${hash}_${suffix}`;
}

/** Like `constraintName`, with a hash that distinguishes `teamName` from `team` and `name`. */
export function unambiguousName(table: string, fields: readonly string[], suffix: string): string {
  const parts = JSON.stringify([table, ...fields, suffix]);
  const hash = createHash('sha256').update(parts).digest('hex').slice(0, 8);
  const readable = [table, ...fields.map(snakeCase)].join('_');
  return `${readable.slice(0, MAX_IDENTIFIER - suffix.length - 10)}_${hash}_${suffix}`;
}
