import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { resolve } from 'node:path';

const MAX_FILES = 5000;

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The whole text of the file. */
  readonly source?: string;
}

/**
 * The scripts, stylesheets and source maps of recent builds. A build empties `dist/`, while a page may
 * still be loading or running the build before.
 */
export class BuiltFiles {
  readonly #files = new Map<string, { directory: string; content: string }>();

  /** `path` is the file's URL from `/_content/` on, and `directory` the folder that it is in. */
  add(path: string, directory: string, content: string): void {
    this.#files.delete(path);
    this.#files.set(path, { directory, content });
    const [oldest = ''] = this.#files.keys();
    if (this.#files.size > MAX_FILES) this.#files.delete(oldest);
  }

  contentAt(url: string): string | undefined {
    return this.#files.get(pathOf(url))?.content;
  }

  /** Maps a position in a chunk, whose `file` is its URL. */
  original({ file, line, column }: Position): Position | undefined {
    const found = this.#files.get(`${pathOf(file)}.map`);
    if (!found) return undefined;
    const payload: SourceMapPayload = JSON.parse(found.content);
    const entry = new SourceMap(payload).findEntry(line - 1, column - 1) as Partial<SourceMapping>;
    const { originalSource, originalLine = 0, originalColumn = 0 } = entry;
    if (!originalSource) return undefined;
    return {
      file: resolve(found.directory, originalSource),
      line: originalLine + 1,
      column: originalColumn + 1,
      source: payload.sourcesContent[payload.sources.indexOf(originalSource)] ?? undefined,
    };
  }
}

function pathOf(url: string): string {
  return url.slice(url.indexOf('/_content/'));
}
