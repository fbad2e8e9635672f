import knexPackage, { type Knex } from 'knex';
import type { Connections } from '../../driver/connections.ts';
import type { Result } from '../../driver/pg/round-trip.ts';
import { runStatement } from '../../work/run-statement.ts';
import { currentScope, inScope } from '../../work/scope.ts';
import { savepoint } from '../../work/unit-of-work.ts';
import { withoutHiddenColumns } from '../rules/row-capture.ts';
import { runSupervised } from '../rules/supervise-write.ts';
import type { CompiledQuery } from './internals.ts';

const QUERY_CANCELLED = '57014';

/** Runs what Knex has compiled, and leaves the result on it as Knex expects. */
export async function runCompiled(
  client: Knex.Client,
  connections: Connections,
  compiled: CompiledQuery,
): Promise<CompiledQuery> {
  const runOne = async (query: CompiledQuery): Promise<Result> => {
    const statement = { text: client.positionBindings(query.sql), values: query.bindings };
    client.emit('query', query);
    const run = () => runStatement(connections, statement);
    const result = await (query.supervise ? runSupervised(query.supervise, run) : run());
    return query.hasHiddenColumns
      ? { ...result, rows: result.rows.map(withoutHiddenColumns) }
      : result;
  };
  const runAny = (query: CompiledQuery): Promise<Result> => {
    const { parts, runInSteps } = query;
    if (runInSteps) return savepoint(() => runInSteps(runAny));
    return parts ? savepoint(() => runInTurn(parts, runOne)) : runOne(query);
  };
  const runAll = () => runAny(compiled);
  const timeoutMs = Math.min(compiled.timeout || Infinity, currentScope().timeoutMs || Infinity);
  compiled.response = await (timeoutMs < Infinity
    ? withTimeout(compiled, timeoutMs, runAll)
    : runAll());
  return compiled;
}

async function runInTurn(
  parts: readonly CompiledQuery[],
  run: (part: CompiledQuery) => Promise<Result>,
): Promise<Result> {
  const results: Result[] = [];
  for (const part of parts) results.push(await run(part));
  return {
    ...(results[0] as Result),
    rows: results.flatMap(({ rows }) => rows),
    rowCount: results.reduce((sum, { rowCount }) => sum + (rowCount ?? 0), 0),
  };
}

/** PostgreSQL enforces the timeout. With Knex's own timer, a write could go on after its caller's error. */
async function withTimeout(
  compiled: CompiledQuery,
  timeoutMs: number,
  run: () => Promise<Result>,
): Promise<Result> {
  compiled.timeout = false;
  compiled.cancelOnTimeout = false;
  try {
    return await inScope({ timeoutMs }, run);
  } catch (cause) {
    // Knex builds its error message from this.
    compiled.timeout = timeoutMs;
    if ((cause as { code?: string }).code !== QUERY_CANCELLED) throw cause;
    throw Object.assign(new knexPackage.KnexTimeoutError('The query timed out.'), { cause });
  }
}
