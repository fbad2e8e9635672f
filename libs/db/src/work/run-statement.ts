import type { Connections } from '../driver/connections.ts';
import { withIndexFields } from '../driver/index-fields.ts';
import type { Result } from '../driver/pg/round-trip.ts';
import { translateError } from '../driver/translate-error.ts';
import { currentScope, type Scope } from './scope.ts';
import type { Statement } from './statement.ts';
import { asTenant } from './tenant-query.ts';

const STARTS_AS_READ = /^[\s(]*(select|with|values|show|table)\b/i;
// PostgreSQL allows these in a read-only transaction, yet they depend on the commit.
const TIED_TO_COMMIT = /\bpg_(notify|(try_)?advisory_xact_lock)/i;
const STARTS_AS_SELECT = /^\s*select\b/i;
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
    if (!frame)
      return await runOutsideTransaction(connections, statement, scope, { readOnly: false });
    if (
      !frame.isWritingTo(connections) &&
      STARTS_AS_READ.test(text) &&
      !TIED_TO_COMMIT.test(text)
    ) {
      try {
        return await runOutsideTransaction(connections, statement, scope, { readOnly: true });
      } catch (error) {
        if ((error as { code?: string }).code !== READ_ONLY_VIOLATION) throw error;
      }
    }
    if (!STARTS_AS_SELECT.test(text)) frame.unit.noteWrite(connections);
    return await frame.run(connections, async (transaction) => {
      // A migration can outdate a prepared statement, and only a transaction's first can be retried.
      const canPrepare = transaction.isUntouched && STARTS_AS_WRITE.test(text);
      const [result] = await transaction.send(asTenant(statement, scope, { canPrepare }));
      return result as Result;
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
  if (!scope.frame) {
    await runStatement(connections, statement);
    return;
  }
  const steps = asTenant(statement, scope, {
    canPrepare:
      STARTS_AS_WRITE.test(statement.text) && !RETURNS_MORE_THAN_AN_ID.test(statement.text),
    needsResult: false,
  });
  scope.frame.unit.noteWrite(connections);
  await scope.frame
    .run(connections, (transaction) => transaction.postpone(steps))
    .catch((error) => Promise.reject(translateError(error, statement.text)));
}

async function runOutsideTransaction(
  connections: Connections,
  statement: Statement,
  scope: Scope,
  { readOnly }: { readOnly: boolean },
): Promise<Result> {
  const { text, isReadById } = statement;
  const depth = scope.frame?.unit.depth ?? 0;
  const steps = asTenant(statement, scope, {
    canPrepare: readOnly || STARTS_AS_WRITE.test(text),
    readOnly,
  });
  // A batch is shared with other callers, so none of them may cancel it.
  if (isReadById && readOnly) return await connections.batchLoader(depth).load(text, steps);
  const [result] = await connections.runAlone(depth, steps, scope.frame?.unit.readSignal);
  return result as Result;
}
