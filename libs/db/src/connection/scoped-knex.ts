import createKnex, { type Knex } from 'knex';
import { knexSnakeCaseMappers } from 'objection';
import { UnsupportedQueryError } from '../errors.ts';
import type { CompiledQuery } from '../rules/knex-internals.ts';
import { RuleCompiler } from '../rules/rule-compiler.ts';
import { currentScope } from '../scope/scope.ts';
import { savepoint, unitOfWork } from '../units/unit-of-work.ts';
import type { Connections } from './connections.ts';
import { runStatement } from './run-statement.ts';

/**
 * A Knex without a pool of its own. The scope picks the connection when a statement runs, and
 * the tables' mixins are applied when it compiles.
 */
export function createScopedKnex(connections: Connections): Knex {
  const knex = createKnex({
    client: 'pg',
    ...knexSnakeCaseMappers({ underscoreBetweenUppercaseLetters: true }),
  });
  const client: Knex.Client = knex.client;

  async function query(_connection: unknown, compiled: CompiledQuery): Promise<CompiledQuery> {
    const statement = { text: client.positionBindings(compiled.sql), values: compiled.bindings };
    client.emit('query', compiled);
    const run = () => runStatement(connections, statement);
    const { supervise } = compiled;
    if (!supervise) compiled.response = await run();
    else if (currentScope().frame) compiled.response = await supervise(run);
    else compiled.response = await unitOfWork(() => supervise(run));
    return compiled;
  }

  function transaction(work?: (knex: Knex) => unknown, config?: Knex.TransactionConfig) {
    if (config?.isolationLevel || config?.readOnly || !work?.length) {
      throw new UnsupportedQueryError(
        'The unit of work owns the transaction. Use savepoint(() => …) or independently(() => …).',
      );
    }
    return savepoint(() => work(knex));
  }

  Object.assign(client, {
    query,
    acquireConnection: async () => ({}),
    releaseConnection: async () => {},
    queryCompiler: (builder: Knex.QueryBuilder, bindings?: unknown[]) =>
      new RuleCompiler(client, builder, bindings),
    stream: () => Promise.reject(new UnsupportedQueryError('Read large results by cursor pages.')),
  });
  Object.defineProperty(knex, 'transaction', { value: transaction });
  return knex;
}
