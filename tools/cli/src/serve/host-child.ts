import { type ChildProcess, fork } from 'node:child_process';
import { extname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { RunnerMessage, RunnerSetup } from './runner-messages.ts';

// `.js` once this package is packed.
const RUNNER = join(import.meta.dirname, `host-runner${extname(import.meta.filename)}`);
// Room for the whole boot, which would else spend a tenth of its time collecting garbage.
const HEAP_FLAGS = ['--min-semi-space-size=32', '--initial-old-space-size=256'];

interface ChildOptions extends RunnerSetup {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  onMessage(message: RunnerMessage): void;
}

/** One process that runs the host once. It exits by itself if this process is killed. */
export class HostChild {
  /** Resolves to the end of its error output. */
  readonly closed: Promise<string>;
  readonly #process: ChildProcess;
  readonly #warm = Promise.withResolvers<void>();
  readonly #url = Promise.withResolvers<string | undefined>();

  constructor({ cwd, env, entry, dependencies, onMessage }: ChildOptions) {
    this.#process = fork(RUNNER, {
      cwd,
      env,
      execArgv: [...process.execArgv, ...HEAP_FLAGS],
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    });
    let lastErrors = '';
    this.#process.stderr?.on('data', (chunk) => {
      process.stderr.write(chunk);
      lastErrors = (lastErrors + chunk).slice(-8000);
    });
    this.#process.on('message', (message: RunnerMessage) => {
      if (message.isWarm) this.#warm.resolve();
      if (message.url) this.#url.resolve(message.url);
      onMessage(message);
    });
    this.closed = new Promise((resolve) => {
      this.#process.once('close', () => {
        this.#warm.resolve();
        this.#url.resolve(undefined);
        resolve(stripVTControlCharacters(lastErrors));
      });
    });
    this.#send({ entry, dependencies });
  }

  /** Waits until it has imported its dependencies, and resolves to false if it has exited instead. */
  async isWarm(): Promise<boolean> {
    await this.#warm.promise;
    return this.#process.connected;
  }

  /** Resolves to the host's URL, or to nothing if the boot fails. */
  async start(): Promise<string | undefined> {
    if (await this.isWarm()) this.#send('start');
    return this.#url.promise;
  }

  stop(): void {
    this.#process.kill('SIGTERM');
  }

  #send(message: RunnerSetup | 'start'): void {
    // A send fails only if the process has gone, which `closed` reports.
    this.#process.send(message, () => {});
  }
}
