/** Aborts its signal when it has run for too long without being paused or restarted. */
export class IdleTimer {
  readonly #controller = new AbortController();
  readonly #timeoutMs: number;
  #timer?: NodeJS.Timeout;
  #isStopped = false;

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  restart(): void {
    this.pause();
    if (this.#isStopped) return;
    const expire = () =>
      this.#controller.abort(
        new Error(`The file store made no progress for ${this.#timeoutMs} ms.`),
      );
    this.#timer = setTimeout(expire, this.#timeoutMs);
  }

  pause(): void {
    clearTimeout(this.#timer);
  }

  stop(): void {
    this.#isStopped = true;
    this.pause();
  }

  /** Runs while `work` is pending. Rejects on a timeout even if `work` ignores the signal. */
  async limit<T>(work: Promise<T>): Promise<T> {
    const { promise: expired, reject } = Promise.withResolvers<never>();
    const fail = () => reject(this.signal.reason);
    this.signal.addEventListener('abort', fail);
    this.restart();
    try {
      return await Promise.race([expired, work]);
    } catch (error) {
      throw this.signal.aborted ? this.signal.reason : error;
    } finally {
      this.pause();
      this.signal.removeEventListener('abort', fail);
    }
  }
}
