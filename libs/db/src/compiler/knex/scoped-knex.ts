import createKnex, { type Knex } from 'knex';
import { knexSnakeCaseMappers } from 'objection';
import type { Connections } from '../../driver/connections.ts';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import { MAX_IDENTIFIER } from '../../schema/naming.ts';
import { savepoint } from '../../work/unit-of-work.ts';
import { refuseRawAccess } from '../policies/raw-sql.ts';
import { REFUSED_METHODS, refusalOf } from '../refused-methods.ts';
import { type CompiledQuery, guardRawSql, replaceTransaction } from './internals.ts';
import { spelledOut } from './raw-text.ts';
import { runCompiled } from './run-compiled.ts';
import { StrictBuilder } from './strict-builder.ts';
import { WriteCompiler } from './write-compiler.ts';

const connectionsByClient = new WeakMap<Knex.Client, Connections>();

/** For running cached SQL, and for what the database supports. */
export function connectionsOf(knex: Knex): Connections {
  return connectionsByClient.get(knex.client) as Connections;
}

export function isScopedKnex(knex: Knex): boolean {
  return connectionsByClient.has(knex.client);
}

/**
 * A Knex without a pool of its own. The scope picks the connection when a statement runs, and
 * the tables' mixins are applied when it compiles.
 */
export function createScopedKnex(connections: Connections): Knex {
  const mappers = knexSnakeCaseMappers({ underscoreBetweenUppercaseLetters: true });
  const knex = createKnex({
    client: 'pg',
    postProcessResponse: mappers.postProcessResponse,
    wrapIdentifier: (name, quote) =>
      mappers.wrapIdentifier(name, (inSql) => quote(checkedLength(inSql))),
  });
  const client: Knex.Client = knex.client;
  connectionsByClient.set(client, connections);

  Object.assign(client, {
    query: (_connection: unknown, compiled: CompiledQuery) =>
      runCompiled(client, connections, compiled),
    // Knex asks for this just before it compiles, which needs to know the database's collation.
    acquireConnection: async () => {
      await connections.loadTextSupport();
      return {};
    },
    releaseConnection: async () => {},
    queryBuilder: () => new StrictBuilder(client),
    queryCompiler: (builder: Knex.QueryBuilder, bindings?: unknown[]) =>
      new WriteCompiler(client, builder, bindings, connections.textSupport.collation),
    stream: () => Promise.reject(refusalOf('stream', REFUSED_METHODS.stream)),
  });
  guardRawSql(client, (text, bindings) => refuseRawAccess(() => spelledOut(text, bindings)));
  replaceTransaction(knex, (work?: (knex: Knex) => unknown, config?: Knex.TransactionConfig) => {
    if (config?.isolationLevel || config?.readOnly || !work?.length) {
      throw new UnsupportedQueryError(
        'The unit of work owns the transaction. Use savepoint(() => …) or independently(() => …).',
      );
    }
    return savepoint(() => work(knex));
  });
  return knex;
}

/** PostgreSQL truncates a long name, and the result would then lack that field. */
function checkedLength(name: string): string {
  if (name.length * 3 <= MAX_IDENTIFIER || Buffer.byteLength(name) <= MAX_IDENTIFIER) return name;
  throw new UnsupportedQueryError(
    `The name "${name}" has more than ${MAX_IDENTIFIER} bytes. ` +
      'Choose a shorter alias, or pass { minimize: true } to withGraphJoined().',
  );
}
