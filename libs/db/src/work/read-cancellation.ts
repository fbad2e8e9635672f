/** Cancelling costs the connection, which is dearer than letting a quick read finish. */
const GRACE_MS = 100;

/** Cancels a unit's reads soon after nobody waits for them. It is free until a read asks for it. */
export class ReadCancellation {
  readonly #getSource: () => AbortSignal;
  #controller?: AbortController;
  #isDisarmed = false;

  constructor(getSource: () => AbortSignal) {
    this.#getSource = getSource;
  }

  get signal(): AbortSignal {
    this.#controller ??= this.#follow(this.#getSource());
    return this.#controller.signal;
  }

  /** Also spares the reads that are under way. */
  disarm(): void {
    this.#isDisarmed = true;
  }

  #follow(source: AbortSignal): AbortController {
    const controller = new AbortController();
    const abort = () => this.#isDisarmed || controller.abort(source.reason);
    const abortSoon = () => setTimeout(abort, GRACE_MS).unref();
    if (source.aborted) abortSoon();
    else source.addEventListener('abort', abortSoon);
    return controller;
  }
}
