import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export { freePort } from '@mortise/db/tooling';

export const ADMIN = { email: 'admin@example.com', password: 'a password for tests' };

/** A real host process, with an embedded database of its own. */
export class TestHost {
  address = '';
  /** All that it has printed. */
  output = '';
  readonly environment: Record<string, string>;
  readonly #args: readonly string[];
  readonly #cwd?: string;
  #child?: ChildProcess;

  /** `args` are Node's, such as the host's entry file. */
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

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  /** A later start keeps the port and the data. */
  async start(): Promise<void> {
    const child = spawn(process.execPath, this.#args, {
      cwd: this.#cwd,
      env: { ...process.env, ...this.environment },
    });
    this.#child = child;
    this.output = '';
    this.address = await new Promise((resolve, reject) => {
      const read = (chunk: Buffer) => {
        this.output += chunk;
        const address = /is running at (http:\/\/[\w.]+:\d+)/.exec(this.output)?.[1];
        if (address) resolve(address);
      };
      child.stdout.on('data', read);
      child.stderr.on('data', read);
      child.once('close', () => reject(new Error(`The host did not start:\n${this.output}`)));
    });
    this.environment.PORT = new URL(this.address).port;
  }

  async stop(signal: NodeJS.Signals = 'SIGINT'): Promise<void> {
    if (this.#child?.kill(signal)) await once(this.#child, 'exit');
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.environment.MORTISE_DATA_DIR ?? '', { recursive: true, force: true });
  }
}
