import { DatabaseUnavailableError } from '../errors.ts';
import { currentScope, type Scope } from '../scope/scope.ts';
import type { Connections } from './connections.ts';
import { queryAsTenant, type Result, type Statement } from './tenant-query.ts';
import { translateError } from './translate-error.ts';

const STARTS_AS_READ = /^[\s(]*(select|with|values|show|table)\b/i;
// PostgreSQL allows these in a read-only transaction, yet they depend on the commit.
const TIED_TO_COMMIT = /\bpg_(notify|(try_)?advisory_xact_lock)/i;
// A prepared statement's columns have changed, or it is gone.
const STALE_STATEMENT = /^(0A000|26000)$/;
const READ_ONLY_VIOLATION = '25006';

/**
 * Runs one statement in the current scope. What looks like a read runs read-only, outside a
 * transaction; if PostgreSQL finds that it writes or locks after all, it joins the unit of work.
 */
export async function runStatement(
  connections: Connections,
  statement: Statement,
): Promise<Result> {
  const scope = currentScope();
  const { frame } = scope;
  try {
    if (!frame) return await runAlone(connections, statement, scope, false);
    const mayRead = STARTS_AS_READ.test(statement.text) && !TIED_TO_COMMIT.test(statement.text);
    if (mayRead && !frame.isWritingTo(connections)) {
      try {
        return await runAlone(connections, statement, scope, true);
      } catch (error) {
        if ((error as { code?: string }).code !== READ_ONLY_VIOLATION) throw error;
      }
    }
    return await frame.run(connections, (client) => queryAsTenant(client, statement, scope));
  } catch (error) {
    throw translateError(error, statement.text);
  }
}

async function runAlone(
  connections: Connections,
  statement: Statement,
  scope: Scope,
  readOnly: boolean,
): Promise<Result> {
  const client = await connections.acquire(scope.frame?.unit.depth ?? 0);
  let broken = false;
  try {
    const run = () => queryAsTenant(client, statement, scope, readOnly);
    return await run().catch((error) =>
      STALE_STATEMENT.test(error.code) ? run() : Promise.reject(error),
    );
  } catch (error) {
    broken = translateError(error, statement.text) instanceof DatabaseUnavailableError;
    throw error;
  } finally {
    client.release(broken);
  }
}
