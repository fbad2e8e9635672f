import { UnsupportedQueryError } from '../../errors/errors.ts';
import { definedTables, type Table } from '../../schema/table.ts';
import { isInstalled } from '../../work/actor.ts';
import { currentScope } from '../../work/scope.ts';
import { coverJoinTables } from './join-tables.ts';

/** What may stand between two parts of a name: white space and comments. */
const GAP = String.raw`(?:\s|/\*[^]*?\*/|--.*\n)*`;

let pattern: RegExp | undefined;
let patternRevision = 0;

/** The installed tables that have a policy. */
export function tablesWithPolicy(): Table[] {
  return definedTables.all().filter((table) => table.policy && isInstalled(table));
}

/** A policy is applied while a query is compiled, so hand-written SQL would pass it by. A function is called only if some table has one. */
export function refuseRawAccess(sql: string | (() => string)): void {
  const names = patternOfNames();
  if (!names || currentScope().skipsPolicies) return;
  const name = names.exec(typeof sql === 'function' ? sql() : sql)?.[0];
  if (!name) return;
  throw new UnsupportedQueryError(
    `${name.replaceAll('"', '')} has a record policy, which cannot hold in raw SQL. ` +
      'Pass a query of its model as a binding, or use asSystem(reason, () => …).',
  );
}

/** Matches the name of a table with a policy, unless it qualifies a column or is a string. */
function patternOfNames(): RegExp | undefined {
  coverJoinTables();
  if (patternRevision === definedTables.revision) return pattern;
  const names = definedTables
    .all()
    .filter((table) => table.policy)
    .map(({ schema, name }) => `"?${schema}"?${GAP}\\.${GAP}(?:"${name}"|${name}\\b(?!"))`);
  pattern =
    names.length > 0 ? new RegExp(`(?<![\\w'"])(?:${names.join('|')})(?!\\s*\\.)`, 'i') : undefined;
  patternRevision = definedTables.revision;
  return pattern;
}
