import { UnsupportedQueryError } from '../../errors/errors.ts';
import { snakeCase } from '../../schema/naming.ts';
import { definedTables, type Table } from '../../schema/table.ts';
import { isInstalled } from '../../work/actor.ts';
import { currentScope } from '../../work/scope.ts';

const PLACEHOLDER = /(?<!\\)\?\??|:(\w+):/g;
/** The compiler knows these as a table, and filters it. */
const ONLY_A_NAME = /^\s*\?\?( as \?\?)?\s*$/i;

let pattern: RegExp | undefined;
let patternRevision = 0;

/** The installed tables that have a policy. */
export function tablesWithPolicy(): Table[] {
  return definedTables.all().filter((table) => table.policy && isInstalled(table));
}

/** A policy is applied while a query is compiled, so hand-written SQL would pass it by. */
export function refuseRawAccess(sql: unknown, bindings?: unknown): void {
  const names = patternOfNames();
  if (!names || typeof sql !== 'string' || currentScope().skipsPolicies) return;
  const name = ONLY_A_NAME.test(sql) ? undefined : names.exec(withIdentifiers(sql, bindings))?.[0];
  if (!name) return;
  throw new UnsupportedQueryError(
    `${name.replaceAll('"', '')} has a record policy, which cannot hold in raw SQL. ` +
      'Pass a query of its model as a binding, or use asSystem(reason, () => …).',
  );
}

/** Matches the name of a table with a policy, unless it qualifies a column or is a string. */
function patternOfNames(): RegExp | undefined {
  if (patternRevision === definedTables.revision) return pattern;
  const names = definedTables
    .all()
    .filter((table) => table.policy)
    .map(({ schema, name }) => `"?${schema}"?\\s*\\.\\s*(?:"${name}"|${name}\\b(?!"))`);
  pattern =
    names.length > 0 ? new RegExp(`(?<![\\w'"])(?:${names.join('|')})(?!\\s*\\.)`, 'i') : undefined;
  patternRevision = definedTables.revision;
  return pattern;
}

function withIdentifiers(sql: string, bindings: unknown): string {
  if (bindings === undefined || bindings === null) return sql;
  const listed = [bindings].flat();
  let position = 0;
  return sql.replace(PLACEHOLDER, (placeholder, key?: string) => {
    const value = key ? Reflect.get(Object(bindings), key) : listed[position++];
    return placeholder !== '?' && typeof value === 'string' ? snakeCase(value) : placeholder;
  });
}
