import type { AnyQueryBuilder } from 'objection';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import { findInOperations, GRAPH_WRITE, internalsOf } from './internals.ts';

// Objection runs some calls as other queries, which get only part of what the caller said.

const SLICE = ['limit', 'offset'];
const WAIT_MODES = ['skipLocked', 'noWait'];

/** For a query that is about to run. */
export function refuseDroppedOptions(query: AnyQueryBuilder, options: QueryOptions): void {
  const used = (methods: string[]) => methods.find((method) => query.has(method));
  const expectVersion = options.expectedVersion !== undefined && 'expectVersion';
  const onlyDeleted = options.deleted === 'only' && 'onlyDeleted';

  if (query.has(GRAPH_WRITE)) {
    const limit = Number(internalsOf(query).findLastOperation('limit')?.args?.[0]);
    const roots = findInOperations(query, 'models')?.length ?? 0;
    refuse(
      (roots > limit && 'limit') ||
        used(['offset', ...WAIT_MODES]) ||
        onlyDeleted ||
        (query.isInsert() && expectVersion),
      'on this graph write. Leave it out',
    );
  } else if (query.isRelate() || query.isUnrelate()) {
    const writesOwnTable = findInOperations(query, 'relation')?.keySide === 'related';
    refuse(
      used([...SLICE, ...WAIT_MODES]) ||
        (!writesOwnTable && (expectVersion || (query.isRelate() && onlyDeleted))),
      'on relate() or unrelate(). Read the rows first, then name them by id',
    );
  } else if (findInOperations(query, 'hasExtraProps')) {
    refuse(
      used([...SLICE, ...WAIT_MODES]) || expectVersion,
      "on the join table's columns. Patch them in a call of their own",
    );
  } else if (query.isFind()) {
    refuse(expectVersion, 'on a read. Use it with an update or a delete');
  }
}

/** A join has a row for each pair, so a limit would count neither parents nor their children. */
export function refuseLimitOnJoinedGraph(query: AnyQueryBuilder): void {
  const slice = SLICE.find((method) => query.has(method));
  if (!slice) return;
  const internals = internalsOf(query);
  const parent = internals.isJoinChildQuery() ? internals.parentQuery() : undefined;
  const countsPairs = parent
    ? findInOperations(parent, 'joiner')
    : findInOperations(query, 'joiner')?.hasToManyJoins(query);
  if (!countsPairs) return;
  throw new UnsupportedQueryError(
    `${slice}() would count the rows of the join, not records. Use withGraphFetched() instead of withGraphJoined().`,
  );
}

function refuse(method: string | false | undefined, place: string): void {
  if (method) throw new UnsupportedQueryError(`${method}() would have no effect ${place}.`);
}
