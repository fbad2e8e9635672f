import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chownSync,
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import pg from 'pg';
import { connectionOptions } from '../../driver/connecting/connection-options.ts';
import { DbError } from '../../errors/errors.ts';
import { binaryDirectory, ensureServerDirectory, serverAccount } from './installation.ts';

const START_TIMEOUT_MS = 60_000;

/** One PostgreSQL data folder, and the server process that runs on it. */
export class Cluster {
  readonly home: string;
  readonly #account = serverAccount();
  readonly #data: string;

  constructor(home: string) {
    ensureServerDirectory(home, this.#account);
    this.home = realpathSync(home);
    this.#data = join(this.home, 'data');
  }

  /** The generated password of the superuser, or of the app's restricted role. */
  password(role: 'postgres' | 'mortise'): string {
    const file = join(this.home, `${role}.password`);
    if (!existsSync(file)) {
      writeFileSync(file, randomBytes(24).toString('hex'), { mode: 0o600 });
      if (this.#account) chownSync(file, this.#account.uid, this.#account.gid);
    }
    return readFileSync(file, 'utf8');
  }

  url(role: 'postgres' | 'mortise'): string {
    return `postgres://${role}:${this.password(role)}@127.0.0.1:${this.#process()?.port}/${role}`;
  }

  async acceptsConnections(): Promise<boolean> {
    if (!this.#process()?.port) return false;
    const client = new pg.Client({
      ...connectionOptions(this.url('postgres')),
      connectionTimeoutMillis: 2000,
    });
    return client
      .on('error', () => {})
      .connect()
      .then(() => client.end())
      .then(
        () => true,
        () => false,
      );
  }

  async start(settings: readonly string[]): Promise<void> {
    const bin = binaryDirectory(this.#account);
    if (!existsSync(this.#data)) await this.#initialise(bin);
    const logFile = join(this.home, 'server.log');
    const deadline = Date.now() + START_TIMEOUT_MS;
    let failures = 0;
    let running = false;
    while (!(await this.acceptsConnections())) {
      // The workers of a killed server take a moment to notice and release its shared memory.
      if (failures > 5 || Date.now() > deadline) {
        const log = readFileSync(logFile, 'utf8').trim().split('\n').slice(-2).join(' ');
        throw new DbError(
          'embedded_failed',
          `The embedded database did not start. ${logFile} says: ${log}`,
        );
      }
      if (!running && !this.#process()) {
        await sleep(failures * 400);
        running = true;
        (await this.#spawn(bin, settings, logFile)).once('exit', () => {
          running = false;
          failures++;
        });
      }
      await sleep(30);
    }
  }

  async stop(): Promise<void> {
    const server = this.#process();
    if (!server) return;
    process.kill(server.pid, 'SIGINT');
    while (this.#process()?.pid === server.pid) await sleep(20);
  }

  async #spawn(bin: string, settings: readonly string[], logFile: string) {
    rmSync(join(this.#data, 'postmaster.pid'), { force: true });
    const all = [
      `port=${await freePort()}`,
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      ...settings,
    ];
    const log = openSync(logFile, 'w', 0o600);
    // Detached, so that Ctrl+C reaches the host first and requests can finish.
    const server = spawn(
      join(bin, 'postgres'),
      ['-D', this.#data, ...all.flatMap((setting) => ['-c', setting])],
      {
        ...this.#processOptions(),
        detached: true,
        stdio: ['ignore', log, log],
      },
    );
    closeSync(log);
    server.unref();
    return server;
  }

  /** Builds the folder under another name, so that an interrupted first start leaves nothing. */
  async #initialise(bin: string): Promise<void> {
    const partial = `${this.#data}.${process.pid}`;
    this.password('postgres');
    const passwordFile = join(this.home, 'postgres.password');
    const options = [
      '-U',
      'postgres',
      '-A',
      'scram-sha-256',
      '-E',
      'UTF8',
      '--no-sync',
      '--locale=C',
    ];
    const unicode = ['--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
    await promisify(execFile)(
      join(bin, 'initdb'),
      ['-D', partial, `--pwfile=${passwordFile}`, ...options, ...unicode],
      this.#processOptions(),
    );
    renameSync(partial, this.#data);
  }

  #processOptions() {
    return {
      ...this.#account,
      cwd: this.home,
      env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' },
    };
  }

  #process(): { pid: number; port: number } | undefined {
    try {
      const lines = readFileSync(join(this.#data, 'postmaster.pid'), 'utf8').split('\n');
      const pid = Number(lines[0]);
      return isRunning(pid, this.#data) ? { pid, port: Number(lines[3]) } : undefined;
    } catch {
      return undefined;
    }
  }
}

/** After a crash or a reboot, the id may be a zombie's or another program's. */
export function isRunning(pid: number, commandPart = ''): boolean {
  try {
    if (!(pid > 0)) return false;
    if (process.platform !== 'linux') return process.kill(pid, 0);
    const command = readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    return command !== '' && command.includes(commandPart);
  } catch {
    return false;
  }
}

export function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().once('error', reject);
    probe.listen(0, '127.0.0.1', () => {
      const { port } = probe.address() as { port: number };
      probe.close(() => resolve(port));
    });
  });
}
