import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export { freePort } from '@mortise/db/tooling';

/** The credentials of the admin that a `TestHost` creates on its first start. */
export const ADMIN = {
  /** The admin's email address. */
  email: 'admin@example.com',
  /** The admin's password, which users from the `userWith` fixture have too. */
  password: 'a password for tests',
};

/**
 * Runs a host as a child process, with a temporary data directory and by default an embedded
 * database.
 *
 * @example
 * ```ts
 * import { TestHost } from '@mortise/testing/playwright';
 *
 * const host = new TestHost(['apps/host/src/main.ts'], { MORTISE_MULTI_TENANT: 'true' });
 * try {
 *   await host.start();
 *   await fetch(`${host.url}/health/ready`);
 * } finally {
 *   await host.remove();
 * }
 * ```
 */
export class TestHost {
  /** The host's base URL, such as `http://127.0.0.1:41234`. Empty until it has started. */
  url = '';
  /** What the process has written to stdout and stderr since its last start. */
  output = '';
  /**
   * The variables that the process gets on top of the test's own. Changes apply at the next start.
   */
  readonly environment: Record<string, string>;
  readonly #args: readonly string[];
  readonly #cwd?: string;
  #child?: ChildProcess;

  /**
   * Creates the data directory, and starts nothing yet.
   *
   * @param args Node's arguments, such as the host's entry file.
   * @param environment Variables that override the defaults, which choose a free port and `ADMIN`.
   * @param cwd The process's working directory. Default: the test's.
   */
  constructor(args: readonly string[], environment: Record<string, string> = {}, cwd?: string) {
    const dataDirectory = mkdtempSync(join(tmpdir(), 'mortise-host-'));
    chmodSync(dataDirectory, 0o755);
    this.#args = args;
    this.#cwd = cwd;
    this.environment = {
      PORT: '0',
      HOST: '127.0.0.1',
      DATABASE_URL: '',
      LOG_LEVEL: 'warn',
      MORTISE_DATA_DIR: dataDirectory,
      MORTISE_ADMIN_EMAIL: ADMIN.email,
      MORTISE_ADMIN_PASSWORD: ADMIN.password,
      ...environment,
    };
  }

  /**
   * The base URL.
   *
   * @deprecated Use `url`.
   */
  get address(): string {
    return this.url;
  }

  set address(url: string) {
    this.url = url;
  }

  /** The id of the process last started, or `undefined` before the first start. */
  get pid(): number | undefined {
    return this.#child?.pid;
  }

  /**
   * Starts the process, and waits until it prints its URL. A later start reuses the port and the
   * data.
   *
   * @throws `Error`, with the process's output, if it exits before that.
   */
  async start(): Promise<void> {
    const child = spawn(process.execPath, this.#args, {
      cwd: this.#cwd,
      env: { ...process.env, ...this.environment },
    });
    this.#child = child;
    this.output = '';
    this.url = await new Promise((resolve, reject) => {
      const read = (chunk: Buffer) => {
        this.output += chunk;
        const url = /is running at (http:\/\/[\w.]+:\d+)/.exec(this.output)?.[1];
        if (url) resolve(url);
      };
      child.stdout.on('data', read);
      child.stderr.on('data', read);
      child.once('close', () => reject(new Error(`The host did not start:\n${this.output}`)));
    });
    this.environment.PORT = new URL(this.url).port;
  }

  /** Sends a signal, by default `SIGINT`, and waits for the process to exit. The data stays. */
  async stop(signal: NodeJS.Signals = 'SIGINT'): Promise<void> {
    if (this.#child?.kill(signal)) await once(this.#child, 'exit');
  }

  /** Stops the process, and deletes its data directory. */
  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.environment.MORTISE_DATA_DIR ?? '', { recursive: true, force: true });
  }
}
