import type { Connections } from '../driver/connections.ts';
import { withIndexFields } from '../driver/index-fields.ts';
import { runAlone } from '../driver/run-alone.ts';
import { translateError } from '../driver/translate-error.ts';
import { currentScope, type Scope } from './scope.ts';
import type { Result, Statement } from './statement.ts';
import { asTenant } from './tenant-query.ts';

const STARTS_AS_READ = /^[\s(]*(select|with|values|show|table)\b/i;
// PostgreSQL allows these in a read-only transaction, yet they depend on the commit.
const TIED_TO_COMMIT = /\bpg_(notify|(try_)?advisory_xact_lock)/i;
const STARTS_AS_WRITE = /^\s*(insert|update|delete)\b/i;
const RETURNS_MORE_THAN_AN_ID = /\breturning\b(?! id\s*$)/i;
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
  const { text } = statement;
  try {
    if (!frame) return await runOutsideUnit(connections, statement, scope, false);
    if (
      !frame.isWritingTo(connections) &&
      STARTS_AS_READ.test(text) &&
      !TIED_TO_COMMIT.test(text)
    ) {
      try {
        return await runOutsideUnit(connections, statement, scope, true);
      } catch (error) {
        if ((error as { code?: string }).code !== READ_ONLY_VIOLATION) throw error;
      }
    }
    return await frame.run(connections, async (transaction) => {
      // A migration can outdate a prepared statement, and only a first one can be tried again.
      const isKept = transaction.isUntouched && STARTS_AS_WRITE.test(text);
      return (await transaction.send(asTenant(statement, scope, { isKept })))[0] as Result;
    });
  } catch (error) {
    const depth = (frame?.unit.depth ?? 0) + 1;
    throw await withIndexFields(translateError(error, text), connections, depth);
  }
}

/** Sends a write together with the unit's next statement, or with its commit. */
export async function postponeStatement(
  connections: Connections,
  statement: Statement,
): Promise<void> {
  const scope = currentScope();
  if (!scope.frame) return void (await runStatement(connections, statement));
  const steps = asTenant(statement, scope, {
    isKept: STARTS_AS_WRITE.test(statement.text) && !RETURNS_MORE_THAN_AN_ID.test(statement.text),
    isAnswered: false,
  });
  await scope.frame
    .run(connections, (transaction) => transaction.postpone(steps))
    .catch((error) => Promise.reject(translateError(error, statement.text)));
}

async function runOutsideUnit(
  connections: Connections,
  statement: Statement,
  scope: Scope,
  readOnly: boolean,
): Promise<Result> {
  const { text, isLookup } = statement;
  const depth = scope.frame?.unit.depth ?? 0;
  const steps = asTenant(statement, scope, {
    isKept: readOnly || STARTS_AS_WRITE.test(text),
    readOnly,
  });
  if (isLookup && readOnly) return await connections.lookups(depth).run(text, steps);
  return (await runAlone(connections, depth, steps, scope.frame?.unit.signal))[0] as Result;
}
