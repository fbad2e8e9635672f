import { Frame } from './frame.ts';
import { currentScope, withScopeSync } from './scope.ts';
import { Unit } from './unit.ts';

/**
 * Cancels the current unit's reads soon after the signal aborts, unless the unit has written,
 * locked or left work for after its commit by then. `getSignal` is called only if a read needs it.
 */
export function cancelReadsOn(getSignal: () => AbortSignal): void {
  currentScope().frame?.unit.cancelReadsOn(getSignal);
}

/** The signal that aborts when the current unit's work is given up, if that can happen. */
export function currentSignal(): AbortSignal | undefined {
  return currentScope().frame?.unit.readSignal;
}

/** Returns a runner for what outlasts a unit: it cannot write, and the signal cancels its reads. */
export function afterUnit(getSignal: () => AbortSignal): <T>(work: () => T) => T {
  const frame = new Frame(new Unit(0));
  frame.unit.cancelReadsOn(getSignal);
  void frame.end();
  return (work) => withScopeSync({ frame }, work);
}
