import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Workspace } from '../workspace/workspace.ts';

/** Runs the host as a child process on a free port. It exits by itself if this process is killed. */
export class HostProcess {
  url?: string;
  failure?: string;
  readonly #workspace: Workspace;
  readonly #publicUrl: string;
  readonly #onCrash: (failure: string) => void;
  #child?: ChildProcess;

  constructor(workspace: Workspace, publicUrl: string, onCrash: (failure: string) => void) {
    this.#workspace = workspace;
    this.#publicUrl = publicUrl;
    this.#onCrash = onCrash;
  }

  async restart(): Promise<void> {
    await this.stop();
    const { root, hostDirectory, environment } = this.#workspace;
    const env = {
      MORTISE_PUBLIC_URL: this.#publicUrl,
      ...environment,
      MORTISE_DEV: 'true',
      HOST: '127.0.0.1',
      PORT: '0',
    };
    const child = fork(join(hostDirectory, 'src/main.ts'), {
      cwd: root,
      env,
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    });
    this.#child = child;
    this.failure = undefined;
    let lastErrors = '';
    child.stderr?.on('data', (chunk) => {
      process.stderr.write(chunk);
      lastErrors = (lastErrors + chunk).slice(-8000);
    });
    await new Promise<void>((resolve) => {
      child.once('message', ({ url }: { url: string }) => {
        this.url = url;
        resolve();
      });
      child.once('close', () => {
        resolve();
        if (this.#child !== child) return;
        this.#child = undefined;
        this.url = undefined;
        this.failure =
          stripVTControlCharacters(lastErrors) ||
          'The host has stopped. Save a file to start it again.';
        this.#onCrash(this.failure);
      });
    });
  }

  async stop(): Promise<void> {
    const child = this.#child;
    this.#child = undefined;
    this.url = undefined;
    if (child?.kill('SIGTERM')) await once(child, 'exit');
  }
}
