import { UnsupportedQueryError } from '../../errors/errors.ts';
import type { BuilderState, Single } from './internals.ts';

// Knex compiles the clauses that it knows for a kind of statement, and silently drops the rest.

const SETTINGS: Partial<Record<keyof Single, string>> = {
  table: 'from()',
  insert: 'insert()',
  update: 'update()',
  counter: 'increment()',
  onConflict: 'onConflict()',
  limit: 'limit()',
  offset: 'offset()',
  lock: 'A lock such as forUpdate()',
  waitMode: 'skipLocked() or noWait()',
  mixinOptions: 'An option such as onlyDeleted() or expectVersion()',
  graph: 'withGraphFetched() or withGraphJoined()',
  using: 'using()',
  updateFrom: 'updateFrom()',
};

const CLAUSES: Record<string, string> = {
  columns: 'select()',
  distinctOn: 'distinctOn()',
  join: 'join()',
  group: 'groupBy()',
  having: 'having()',
  order: 'orderBy()',
  union: 'union()',
  with: 'with()',
};

const GROUPING = ['distinctOn', 'group', 'having', 'union'];

/**
 * By the kind of statement: what would change its meaning if it were applied. A `select` or an `orderBy`
 * on a write would not, and comes from a model's default scope, as does a `where` on an insert.
 */
const DROPPED: Record<string, { place: string; names: readonly string[] }> = {
  where: {
    place: 'inside a group of conditions, anyOf() or not(). Call it on the query itself',
    names: [...Object.keys(SETTINGS), ...Object.keys(CLAUSES)],
  },
  select: { place: 'on a read. Leave it out', names: ['onConflict'] },
  insert: {
    place: 'on an insert. Leave it out',
    names: ['update', 'counter', 'limit', 'offset', 'waitMode', ...GROUPING],
  },
  update: {
    place: 'on an update. Pick the rows with whereIn() and a subquery',
    names: ['insert', 'onConflict', 'using', ...GROUPING],
  },
  del: {
    place: 'on a delete. Pick the rows with whereIn() and a subquery',
    names: ['insert', 'update', 'counter', 'onConflict', 'updateFrom', ...GROUPING],
  },
};

/** `method` is the kind of statement, or `where` for a group of conditions. */
export function refuseDroppedClauses(query: BuilderState, method: string): void {
  const { place, names = [] } = DROPPED[method] ?? {};
  const used = namesIn(query);
  const dropped = names.find((name) => used.has(name));
  if (dropped) throw droppedError(dropped, place);
  for (const { grouping, direction } of query._statements) {
    if (grouping !== 'order' || typeof direction !== 'string') continue;
    if (/^(asc|desc|)$/i.test(direction)) continue;
    throw new UnsupportedQueryError('orderBy() takes "asc" or "desc" as its direction.');
  }
}

/** Picking some of the matching rows needs their ids, which only a defined table is sure to have. */
export function refusePicking(query: BuilderState, operation: string): void {
  const used = namesIn(query);
  // Knex turns the joins of a delete into USING, and drops those of other writes.
  const names = ['limit', 'offset', 'waitMode', ...(operation === 'delete' ? [] : ['join'])];
  const dropped = names.find((name) => used.has(name));
  if (!dropped) return;
  throw droppedError(
    dropped,
    'on a write to a table without a model. Pick the rows with whereIn() and a subquery',
  );
}

function namesIn({
  _method: method,
  _single: single,
  _statements: statements,
}: BuilderState): Set<string> {
  const names = new Set(statements.map((each) => (each.distinctOn ? 'distinctOn' : each.grouping)));
  for (const [name, value] of Object.entries(single)) {
    const isCleared = name === 'counter' && Object.keys(value).length === 0;
    if (value !== undefined && value !== null && !isCleared) names.add(name);
  }
  // A default scope may have a limit, which an insert of fewer rows keeps.
  if (method === 'insert' && [single.insert].flat().length <= Number(single.limit))
    names.delete('limit');
  return names;
}

function droppedError(name: string, place: string | undefined): UnsupportedQueryError {
  const subject = SETTINGS[name as keyof Single] ?? CLAUSES[name];
  return new UnsupportedQueryError(`${subject} would have no effect ${place}.`);
}
