import { QueryBuilder } from 'objection';
import { asyncRefusal } from '../../compiler/refused-methods.ts';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import { CONDITIONS, internalsOf, type Operation } from './internals.ts';
import { optionsOf } from './option-builder.ts';

interface SpecifiedQuery {
  emptyInstance(): object;
  onlyDeleted(): unknown;
  where(group: (query: object) => void): unknown;
}

/** These add conditions when the query is built. */
const LATE_CONDITIONS = /^(none|onBuild|onBuildKnex)$/;

const specified = new WeakSet<Operation>();

/** Whether a specification has made such a call, as opposed to the model's default scope. */
export function specifies(query: object, method: RegExp): boolean {
  return internalsOf(query).has(
    (operation) => method.test(operation.name) && specified.has(operation),
  );
}

/** Calls `part`, and moves the conditions that it added into parentheses of their own. */
export function applySpecification<Query extends SpecifiedQuery>(
  part: (query: Query) => unknown,
  query: Query,
): void {
  const internals = internalsOf(query);
  const earlier = operationsOf(query);
  const wasOnlyDeleted = optionsOf(query).forMixins?.deleted === 'only';
  refuseOtherResult(part(query), query);
  if (wasOnlyDeleted) query.onlyDeleted();

  const added = operationsOf(query).difference(earlier);
  // findById() picks the first row of the result, and here it is just a condition.
  if (added.values().some(({ name }) => name === 'findById')) {
    for (const operation of added) if (operation.name === 'first') added.delete(operation);
    internals.clear((operation) => operation.name === 'first' && !earlier.has(operation));
  }
  refuseUnsupportedCalls(query, added);
  for (const operation of added) specified.add(operation);

  const isCondition = (operation: Operation) =>
    added.has(operation) &&
    (CONDITIONS.test(operation.name) || LATE_CONDITIONS.test(operation.name));
  if (!internals.has(isCondition)) return;
  const conditions = internalsOf(query.emptyInstance()).copyFrom(query, isCondition);
  internals.clear(isCondition);
  query.where((group) => void internalsOf(group).copyFrom(conditions, true));
}

function operationsOf(query: object): Set<Operation> {
  const operations = new Set<Operation>();
  internalsOf(query).forEachOperation(true, (operation) => void operations.add(operation));
  return operations;
}

/** Conditions on a clone, or after an `await`, would be lost, and the query would match too much. */
function refuseOtherResult(result: unknown, query: object): void {
  if (result instanceof Promise) {
    result.catch(() => {});
    throw asyncRefusal();
  }
  if (result instanceof QueryBuilder && result !== query) {
    throw new UnsupportedQueryError(
      'A specification has to change the query that it gets, and not return another.',
    );
  }
}

function refuseUnsupportedCalls(query: object, added: ReadonlySet<Operation>): void {
  const calls = (method: RegExp) => added.values().some(({ name }) => method.test(name));
  if (calls(/^(insert|upsert|update|patch|delete|relate|unrelate)/)) {
    throw new UnsupportedQueryError(
      'A specification cannot write. Write on the query that it gives.',
    );
  }
  if (calls(/^(first|range)$/)) {
    throw new UnsupportedQueryError(
      'A specification cannot call first(), findOne(), page() or range(). Use where() and limit().',
    );
  }
  for (const method of ['limit', 'offset']) {
    const isFromAnother = (operation: Operation) =>
      operation.name === method && specified.has(operation) && !added.has(operation);
    if (!calls(new RegExp(`^${method}$`)) || !internalsOf(query).has(isFromAnother)) continue;
    throw new UnsupportedQueryError(`Two specifications call ${method}(). Keep it in one of them.`);
  }
}
