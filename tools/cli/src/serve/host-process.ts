import { join } from 'node:path';
import type { Workspace } from '../workspace/workspace.ts';
import { HostChild } from './host-child.ts';
import type { FailedRequest } from './runner-messages.ts';

/** The requests that have waited for a restart get the processor before the next spare. */
const SPARE_DELAY_MS = 300;

interface HostOptions {
  readonly publicUrl: string;
  onCrash(failure: string): void;
  onFailedRequest(request: FailedRequest): void;
}

/**
 * Runs the host as a child process on a free port. Most of a boot is importing dependencies, so a
 * spare process does that before the next restart needs it.
 */
export class HostProcess {
  url?: string;
  failure?: string;
  readonly #workspace: Workspace;
  readonly #options: HostOptions;
  /** With those that are still draining. */
  readonly #children = new Set<HostChild>();
  #current?: HostChild;
  #spare?: HostChild;
  #dependencies: readonly string[] = [];

  constructor(workspace: Workspace, options: HostOptions) {
    this.#workspace = workspace;
    this.#options = options;
  }

  /** Call it when the spare may have loaded something outdated, such as a library or `.env`. */
  discardSpare(): void {
    this.#spare?.stop();
    this.#spare = undefined;
  }

  async restart(): Promise<void> {
    // The old host drains while the new one boots.
    this.#current?.stop();
    this.#current = undefined;
    this.url = undefined;
    this.failure = undefined;
    const spare = this.#spare;
    this.#spare = undefined;
    const isUsable = await spare?.isWarm();
    if (spare && !isUsable) this.#dependencies = [];
    const child = spare && isUsable ? spare : this.#fork([]);
    this.#current = child;
    const reported = child.closed.then((errors) => this.#reportCrash(child, errors));
    this.url = await child.start();
    if (this.url) return;
    await reported;
    this.#prepareSpare();
  }

  async stop(): Promise<void> {
    const draining = [...this.#children];
    this.#current?.stop();
    this.#current = undefined;
    this.url = undefined;
    this.discardSpare();
    await Promise.all(draining.map(({ closed }) => closed));
  }

  #reportCrash(child: HostChild, errors: string): void {
    if (this.#current !== child) return;
    this.#current = undefined;
    this.url = undefined;
    this.failure = errors || 'The host has stopped. Save a file to start it again.';
    this.#options.onCrash(this.failure);
  }

  #prepareSpare(): void {
    try {
      this.#spare ??= this.#fork(this.#dependencies);
    } catch {
      // `.env` has just become invalid, which the restart for that edit reports.
    }
  }

  #fork(dependencies: readonly string[]): HostChild {
    const { root, hostDirectory, environment } = this.#workspace;
    const child = new HostChild({
      cwd: root,
      entry: join(hostDirectory, 'src/main.ts'),
      dependencies,
      env: {
        MORTISE_PUBLIC_URL: this.#options.publicUrl,
        ...environment,
        MORTISE_DEV: 'true',
        HOST: '127.0.0.1',
        PORT: '0',
      },
      onMessage: (message) => {
        if (message.failed) this.#options.onFailedRequest(message.failed);
        if (!message.dependencies || child !== this.#current) return;
        this.#dependencies = message.dependencies;
        const prepare = () => child === this.#current && this.#prepareSpare();
        setTimeout(prepare, SPARE_DELAY_MS).unref();
      },
    });
    this.#children.add(child);
    void child.closed.then(() => this.#children.delete(child));
    return child;
  }
}
