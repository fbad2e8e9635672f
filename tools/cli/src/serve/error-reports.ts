import { readFileSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Position } from './built-files.ts';
import type { Bundles } from './bundles.ts';
import type { Frame, Report } from './protocol.ts';
import type { FailedRequest } from './runner-messages.ts';
import type { Thrown } from './thrown.ts';

type Call = Position & { readonly name: string };

const MAX_REQUESTS = 100;
const MAX_FRAMES = 30;
const LINES_AROUND = 3;
/** V8 with and without a function's name, then Firefox and Safari. */
const FRAME_FORMATS = [
  /^\s+at (?:async )?(.*?) \((.+):(\d+):(\d+)\)$/,
  /^\s+at (?:async )?()(.+):(\d+):(\d+)$/,
  /^([^@]*)@(.+):(\d+):(\d+)$/,
];
const MISSING_EXPORT = /(?:export named:?|binding name) '([\w$]+)'/;

/** Turns what was thrown into a report, with positions in source files. */
export class ErrorReports {
  readonly #root: string;
  readonly #bundles: Pick<Bundles, 'files' | 'builtFiles'>;
  readonly #requests = new Map<string, Report>();

  constructor(root: string, bundles: Pick<Bundles, 'files' | 'builtFiles'>) {
    this.#root = root;
    this.#bundles = bundles;
  }

  addRequest({ requestId, route, thrown }: FailedRequest): void {
    // Node strips types without moving code, so these positions need no map.
    const calls = parseStack(thrown.stack).map((call) => {
      const file = toPath(call.file);
      return { ...call, file, source: this.#readSource(file) };
    });
    this.#requests.set(requestId, this.#report(`${route} failed`, thrown.message, calls));
    const [oldest = ''] = this.#requests.keys();
    if (this.#requests.size > MAX_REQUESTS) this.#requests.delete(oldest);
  }

  ofRequest(requestId: string): Report | undefined {
    return this.#requests.get(requestId);
  }

  /** The stack comes from a request, so it is looked up in the bundles and never names a file to read. */
  ofPage({ message, stack }: Thrown): Report {
    const calls = parseStack(stack).map((call) => ({
      ...call,
      ...this.#bundles.builtFiles.original(call),
    }));
    return this.#report('The page failed', message, [...this.#importsNamedIn(message), ...calls]);
  }

  /** A browser reports an import of a missing name without a position. */
  #importsNamedIn(message: string): Call[] {
    const name = MISSING_EXPORT.exec(message)?.[1]?.replaceAll('$', '\\$');
    if (!name) return [];
    const imported = new RegExp(
      `(?<=^import [\\w, ]*\\{[^}]*)\\b${name}\\b(?=[^}]*\\} from ['"][^.])`,
      'm',
    );
    return this.#bundles.files.flatMap((file) => {
      const source = this.#readSource(file);
      const match = source && imported.exec(source);
      if (!match) return [];
      const before = source.slice(0, match.index).split('\n');
      const column = (before.at(-1)?.length ?? 0) + 1;
      return { name: 'import', file, line: before.length, column, source };
    });
  }

  #report(title: string, message: string, calls: readonly Call[]): Report {
    const frames = calls.map(({ name, file, line, column }): Frame => {
      const isOwn = this.#isOwn(file);
      return { name, file: this.#relative(file) ?? file, line, column, isOwn };
    });
    const readable = frames.filter(({ isOwn }, index) => isOwn && calls[index]?.source);
    // The mistake is more likely in a module than in the library that has noticed it.
    const frame = readable.find(({ file }) => !file.startsWith('libs/')) ?? readable[0];
    if (!frame) return { title, message, frames };
    const start = Math.max(1, frame.line - LINES_AROUND);
    const source = calls[frames.indexOf(frame)]?.source ?? '';
    const lines = source.split(/\r?\n/).slice(start - 1, frame.line + LINES_AROUND);
    return { title, message, frames, excerpt: { frame, start, lines } };
  }

  #readSource(file: string): string | undefined {
    try {
      const isSource = this.#isOwn(file) && this.#isOwn(realpathSync(file));
      return isSource ? readFileSync(file, 'utf8') : undefined;
    } catch {
      return undefined;
    }
  }

  #isOwn(file: string): boolean {
    const path = this.#relative(file);
    return !!path && /\.[cm]?[jt]sx?$/.test(path) && !/(^|\/)(\.|node_modules\/)/.test(path);
  }

  #relative(file: string): string | undefined {
    if (!isAbsolute(file)) return undefined;
    const path = relative(this.#root, file).replaceAll(sep, '/');
    return path.startsWith('../') || isAbsolute(path) ? undefined : path;
  }
}

function parseStack(stack: string): Call[] {
  return stack
    .split('\n')
    .flatMap((text) => {
      const match = FRAME_FORMATS.map((format) => format.exec(text.slice(0, 1000))).find(Boolean);
      if (!match) return [];
      const [, name = '', file = '', line, column] = match;
      return { name, file, line: Number(line), column: Number(column) };
    })
    .slice(0, MAX_FRAMES);
}

function toPath(location: string): string {
  try {
    return fileURLToPath(location);
  } catch {
    return location;
  }
}
