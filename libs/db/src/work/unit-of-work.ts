import { AsyncLocalStorage } from 'node:async_hooks';
import { UnsupportedQueryError } from '../errors/errors.ts';
import { Frame } from './frame.ts';
import { currentScope, inScope, requireDatabase, type Work } from './scope.ts';
import { Unit } from './unit.ts';

interface UnitOptions {
  /**
   * When it aborts, the running statement is cancelled, the unit rolls back and the call throws the
   * signal's reason without waiting for `work`. Only an outermost unit takes one.
   */
  readonly signal?: AbortSignal;
}

/**
 * Runs `work` all or nothing. The transaction opens at the first write, commits when `work` returns
 * and rolls back when it throws. Inside another unit it is a savepoint. Each request and job
 * already runs in one.
 *
 * @throws DbError `transaction_aborted` if `work` caught a failed statement outside a savepoint.
 * @throws UnsupportedQueryError if a unit inside another gets a `signal`.
 *
 * @example
 * ```ts
 * import { currentKnex, unitOfWork } from '@mortise/db';
 *
 * await unitOfWork(async () => {
 *   await currentKnex()('bank.account').where('name', 'cash').decrement('balance', 10);
 *   await currentKnex()('bank.account').where('name', 'savings').increment('balance', 10);
 * });
 * ```
 */
export function unitOfWork<T>(work: Work<T>, { signal }: UnitOptions = {}): Promise<T> {
  const parent = currentScope().frame;
  if (!parent) return runUnit(new Unit(0, signal), work);
  if (!signal) return runSavepoint(parent, work);
  const message = 'A unit inside another takes no signal. Give it to the outermost unit.';
  return Promise.reject(new UnsupportedQueryError(message));
}

/**
 * Undoes only the writes of `work` if it throws, and leaves the transaction usable. Outside a unit
 * of work it begins one.
 */
export function savepoint<T>(work: Work<T>): Promise<T> {
  return unitOfWork(work);
}

/**
 * Runs `work` in a transaction of its own, which commits even if the caller's rolls back. It must
 * not touch rows that the caller has locked.
 */
export function independently<T>(work: Work<T>): Promise<T> {
  const caller = currentScope().frame?.unit;
  return runUnit(new Unit((caller?.depth ?? 0) + 1, undefined, caller), work);
}

/**
 * Runs reads in a unit of their own, which `signal` cancels without harm to the caller's. It is for
 * a caller that has not written, since it takes connections from the same pool.
 */
export function cancellably<T>(work: Work<T>, signal: AbortSignal): Promise<T> {
  const caller = currentScope().frame?.unit;
  const inherited = caller?.readSignal;
  const either = inherited ? AbortSignal.any([signal, inherited]) : signal;
  return runUnit(new Unit(caller?.depth ?? 0, either), work);
}

/**
 * Runs `callback` in a unit of work of its own once the current one has committed, and never if it
 * rolls back. What it throws then goes to the database's `onError`. Outside a unit of work it runs
 * at once, and its error is thrown.
 *
 * @example
 * ```ts
 * import { afterCommit, currentKnex, unitOfWork } from '@mortise/db';
 *
 * await unitOfWork(async () => {
 *   await currentKnex()('tasks.task').insert({ title: 'Call back' });
 *   await afterCommit(() => console.log('The task is saved.'));
 * });
 * ```
 */
export async function afterCommit(callback: Work<unknown>): Promise<void> {
  const { frame } = currentScope();
  // Its own unit, at the same depth: the caller's connection is free again by then.
  const run = AsyncLocalStorage.bind(() =>
    inScope({ timeoutMs: undefined }, () => runUnit(new Unit(frame?.unit.depth ?? 0), callback)),
  );
  if (!frame || frame.ended) {
    await run();
    return;
  }
  frame.unit.noteEffect();
  frame.afterCommit.push(run);
}

async function runUnit<T>(unit: Unit, work: Work<T>): Promise<T> {
  const database = requireDatabase();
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
