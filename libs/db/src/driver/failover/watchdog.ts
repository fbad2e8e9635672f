import { probe } from './probe.ts';

const TICK_MS = 1000;
/** After this long without any response, the server is probed. */
const QUIET_MS = 2000;
const PROBE_TIMEOUT_MS = 4000;

/**
 * Distinguishes a server that has gone silent, as in a failover, from a slow statement. TCP alone would
 * leave its connections, and the requests on them, hanging for a quarter of an hour.
 */
export class Watchdog {
  readonly #url: string;
  readonly #isInUse: () => boolean;
  readonly #onSilence: () => void;
  readonly #probeTimeoutMs: number;
  readonly #timer = setInterval(() => this.#check(), TICK_MS).unref();
  #activeAt = performance.now();
  #isProbing = false;
  #isSilent = false;

  constructor(
    url: string,
    isInUse: () => boolean,
    onSilence: () => void,
    probeTimeoutMs = PROBE_TIMEOUT_MS,
  ) {
    this.#probeTimeoutMs = probeTimeoutMs;
    this.#url = url;
    this.#isInUse = isInUse;
    this.#onSilence = onSilence;
  }

  get isSilent(): boolean {
    return this.#isSilent;
  }

  recordActivity(): void {
    this.#activeAt = performance.now();
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #check(): Promise<void> {
    if (!this.#isSilent && !this.#isInUse()) return this.recordActivity();
    const startedAt = performance.now();
    if (this.#isProbing || (!this.#isSilent && startedAt - this.#activeAt < QUIET_MS)) return;
    this.#isProbing = true;
    const responds = await respondsInTime(this.#url, this.#probeTimeoutMs);
    this.#isProbing = false;
    // If this process itself was paused, the response may be waiting unread.
    const wasAwake = performance.now() - startedAt < this.#probeTimeoutMs + TICK_MS;
    if (responds) {
      this.#isSilent = false;
      this.recordActivity();
    } else if (wasAwake && this.#activeAt < startedAt) {
      this.#isSilent = true;
      this.#onSilence();
    }
  }
}

/** A refused connection counts as a response: it fails a request at once. */
function respondsInTime(url: string, timeoutMs: number): Promise<boolean> {
  return probe(url, timeoutMs, () => true).catch(({ message }) => message !== 'timeout expired');
}
