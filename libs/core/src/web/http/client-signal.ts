import type { ServerResponse } from 'node:http';

class ClientGoneError extends Error {
  /** The name by which libraries recognise a cancellation. */
  override readonly name = 'AbortError';
}

const signals = new WeakMap<ServerResponse, AbortSignal>();

/** Aborts if the connection closes before the response is complete. It is created on first use. */
export function clientSignal(response: ServerResponse): AbortSignal {
  const existing = signals.get(response);
  if (existing) return existing;
  const controller = new AbortController();
  const abortIfUnfinished = () => {
    if (!response.writableFinished) controller.abort(new ClientGoneError('The client has gone.'));
  };
  // The request's own `close` comes as soon as its body has been read.
  if (response.destroyed) abortIfUnfinished();
  else response.once('close', abortIfUnfinished);
  signals.set(response, controller.signal);
  return controller.signal;
}

/** Whether an error says no more than that this response's client has gone. */
export function isClientGone(response: ServerResponse, error: unknown): boolean {
  const signal = signals.get(response);
  if (!signal?.aborted || !(error instanceof Error)) return false;
  if (error instanceof AggregateError)
    return error.errors.every((each) => isClientGone(response, each));
  // Node's own APIs wrap the reason, and some libraries throw an `AbortError` without it.
  return error.name === 'AbortError' || error.cause === signal.reason;
}
