import createKnex, { type Knex } from 'knex';
import { knexSnakeCaseMappers } from 'objection';
import { UnsupportedQueryError } from '../errors.ts';
import type { CompiledQuery } from '../rules/knex-internals.ts';
import { RuleCompiler } from '../rules/rule-compiler.ts';
import { runSupervised } from '../rules/supervise-write.ts';
import { savepoint } from '../units/unit-of-work.ts';
import type { Connections } from './connections.ts';
import { runStatement } from './run-statement.ts';

const connectionsByClient = new WeakMap<Knex.Client, Connections>();

/** For statements that were compiled earlier. */
export function connectionsOf(knex: Knex): Connections {
  return connectionsByClient.get(knex.client) as Connections;
}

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
  connectionsByClient.set(client, connections);

  async function query(_connection: unknown, compiled: CompiledQuery): Promise<CompiledQuery> {
    const statement = { text: client.positionBindings(compiled.sql), values: compiled.bindings };
    client.emit('query', compiled);
    const run = () => runStatement(connections, statement);
    compiled.response = await (compiled.supervise ? runSupervised(compiled.supervise, run) : run());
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
