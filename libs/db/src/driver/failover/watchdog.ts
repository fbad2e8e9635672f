import { probe } from './probe.ts';

const TICK_MS = 1000;
/** Without any answer for this long, the server is asked whether it is there. */
const QUIET_MS = 2000;
const PROBE_TIMEOUT_MS = 4000;

/**
 * Tells a server that has gone silent, as in a failover, from a slow statement. TCP alone would
 * leave its connections, and the requests on them, hanging for a quarter of an hour.
 */
export class Watchdog {
  readonly #url: string;
  readonly #isWaitedFor: () => boolean;
  readonly #onSilence: () => void;
  readonly #probeTimeoutMs: number;
  readonly #timer = setInterval(() => this.#check(), TICK_MS).unref();
  #heardAt = performance.now();
  #isProbing = false;
  #isSilent = false;

  constructor(
    url: string,
    isWaitedFor: () => boolean,
    onSilence: () => void,
    probeTimeoutMs = PROBE_TIMEOUT_MS,
  ) {
    this.#probeTimeoutMs = probeTimeoutMs;
    this.#url = url;
    this.#isWaitedFor = isWaitedFor;
    this.#onSilence = onSilence;
  }

  get isSilent(): boolean {
    return this.#isSilent;
  }

  heard(): void {
    this.#heardAt = performance.now();
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #check(): Promise<void> {
    if (!this.#isSilent && !this.#isWaitedFor()) return this.heard();
    const startedAt = performance.now();
    if (this.#isProbing || (!this.#isSilent && startedAt - this.#heardAt < QUIET_MS)) return;
    this.#isProbing = true;
    const answers = await answersInTime(this.#url, this.#probeTimeoutMs);
    this.#isProbing = false;
    // If this process itself stood still, the answer may be waiting unread.
    const wasAwake = performance.now() - startedAt < this.#probeTimeoutMs + TICK_MS;
    if (answers) {
      this.#isSilent = false;
      this.heard();
    } else if (wasAwake && this.#heardAt < startedAt) {
      this.#isSilent = true;
      this.#onSilence();
    }
  }
}

/** A refusal is an answer too: it fails a request at once. */
function answersInTime(url: string, timeoutMs: number): Promise<boolean> {
  return probe(url, timeoutMs, () => true).catch(({ message }) => message !== 'timeout expired');
}
