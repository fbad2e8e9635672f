import { execFile, execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

export const ROOT = join(import.meta.dirname, '../../..');
const NOT_COPIED = /(^|\/)(node_modules|\.git|\.nx|\.mortise|\.env|test-results)$/;

/** This workspace in a folder of its own, sharing the installed packages, to be changed freely. */
export class WorkspaceCopy {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'mortise copy-')));
  readonly environment: Record<string, string>;

  constructor() {
    cpSync(ROOT, this.root, { recursive: true, filter: (path) => !NOT_COPIED.test(path) });
    for (const folder of [
      'node_modules',
      ...globSync('{apps,libs,modules,tools}/*/node_modules', { cwd: ROOT }),
    ]) {
      mkdirSync(this.path(folder));
      for (const name of readdirSync(join(ROOT, folder)).filter(
        (each) => !/^\.(?!bin)/.test(each),
      )) {
        const from = join(ROOT, folder, name);
        const to = this.path(join(folder, name));
        // These hold relative links, which then lead into the copy.
        if (name === '@mortise' || name === '.bin')
          cpSync(from, to, { recursive: true, verbatimSymlinks: true });
        else symlinkSync(from, to);
      }
    }
    const PATH = [this.path('node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(
      delimiter,
    );
    this.environment = {
      PATH,
      NX_DAEMON: 'false',
      NX_WORKSPACE_ROOT_PATH: this.root,
      FORCE_COLOR: '0',
    };
    execFileSync('git', ['init', '--quiet', '--initial-branch=main'], { cwd: this.root });
  }

  path(file: string): string {
    return join(this.root, file);
  }

  has(file: string): boolean {
    return existsSync(this.path(file));
  }

  read(file: string): string {
    return readFileSync(this.path(file), 'utf8');
  }

  write(file: string, text: string): void {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), text);
  }

  replace(file: string, before: string, after: string): void {
    if (!this.read(file).includes(before)) throw new Error(`${file} does not contain:\n${before}`);
    this.write(
      file,
      this.read(file).replace(before, () => after),
    );
  }

  /** Resolves to the output of a shell command, or rejects with it. */
  run(command: string, environment: Record<string, string> = {}): Promise<string> {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(NX_|npm_|NO_COLOR|PW_|VITEST)/.test(name),
    );
    const env = { ...Object.fromEntries(inherited), ...this.environment, ...environment };
    return new Promise((resolve, reject) => {
      execFile(
        'sh',
        ['-c', command],
        { cwd: this.root, env, maxBuffer: 2 ** 26 },
        (error, stdout, stderr) =>
          error
            ? reject(new Error(`${command} failed:\n${stdout}${stderr}`))
            : resolve(stripVTControlCharacters(stdout + stderr)),
      );
    });
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}
