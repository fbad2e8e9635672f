import { AsyncLocalStorage } from 'node:async_hooks';
import { UnsupportedQueryError } from '../errors/errors.ts';
import { Frame } from './frame.ts';
import { currentDatabase, currentScope, inScope, type Work } from './scope.ts';
import { Unit } from './unit.ts';

/**
 * Runs `work` all or nothing. The transaction opens at the first write, commits when `work`
 * returns and rolls back when it throws. Inside another unit it is a savepoint.
 *
 * When `signal` aborts, the statement under way is cancelled, the unit rolls back and the call
 * throws the signal's reason without waiting for `work`. Only an outermost unit takes one.
 */
export function unitOfWork<T>(
  work: Work<T>,
  { signal }: { readonly signal?: AbortSignal } = {},
): Promise<T> {
  const parent = currentScope().frame;
  if (!parent) return runUnit(new Unit(0, signal), work);
  if (!signal) return runSavepoint(parent, work);
  const message = 'A unit inside another takes no signal. Give it to the outermost unit.';
  return Promise.reject(new UnsupportedQueryError(message));
}

/** Undoes only the writes of `work` if it throws, and leaves the transaction usable. */
export function savepoint<T>(work: Work<T>): Promise<T> {
  return unitOfWork(work);
}

/** Runs `work` in a transaction of its own, which stands even if the caller's rolls back. */
export function independently<T>(work: Work<T>): Promise<T> {
  return runUnit(new Unit((currentScope().frame?.unit.depth ?? 0) + 1), work);
}

/** Runs `callback` once the writes so far are committed, and never if they are undone. */
export async function afterCommit(callback: Work<unknown>): Promise<void> {
  const { frame } = currentScope();
  // Its own unit, at the same depth: the caller's connection is free again by then.
  const run = AsyncLocalStorage.bind(() =>
    inScope({ timeoutMs: undefined }, () => runUnit(new Unit(frame?.unit.depth ?? 0), callback)),
  );
  if (frame && !frame.ended) frame.afterCommit.push(run);
  else await run();
}

async function runUnit<T>(unit: Unit, work: Work<T>): Promise<T> {
  const database = currentDatabase();
  const frame = new Frame(unit);
  let result: T;
  try {
    unit.signal?.throwIfAborted();
    const running = inScope({ frame }, work).finally(() => frame.end());
    result = await (unit.signal ? unlessAborted(running, unit.signal) : running);
    await unit.commit();
  } catch (error) {
    await unit.rollback();
    throw error;
  }
  for (const callback of frame.afterCommit) await callback().catch(database.onError);
  return result;
}

async function unlessAborted<T>(running: Promise<T>, signal: AbortSignal): Promise<T> {
  const { promise: aborted, reject } = Promise.withResolvers<never>();
  const abort = () => reject(signal.reason);
  if (signal.aborted) abort();
  signal.addEventListener('abort', abort);
  try {
    return await Promise.race([aborted, running]);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}

function runSavepoint<T>(parent: Frame, work: Work<T>): Promise<T> {
  return parent.takeTurn(async () => {
    const frame = new Frame(parent.unit, parent);
    try {
      const result = await inScope({ frame }, work).finally(() => frame.end());
      await frame.releaseSavepoints();
      parent.afterCommit.push(...frame.afterCommit);
      return result;
    } catch (error) {
      await frame.rollBackSavepoints();
      throw error;
    }
  });
}
