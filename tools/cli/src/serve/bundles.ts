import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Package } from '@mortise/core/tooling';
import { build, type Plugin, type Rolldown } from 'vite';
import { BuiltFiles } from './built-files.ts';
import { fileId, refreshPlugins } from './refresh-plugin.ts';

interface Bundle {
  readonly isHost: boolean;
  /** The path of each bundled file's chunk, from `/_content/` on. */
  readonly files: ReadonlyMap<string, string>;
  /** The same for a module's own files, by their ids. */
  readonly chunks: Readonly<Record<string, string>>;
}

type Outcome = Bundle | { readonly failure: string };

/** Builds each package's bundle in this process, and again when a file of it has changed. */
export class Bundles {
  readonly builtFiles = new BuiltFiles();
  readonly #print: (text: string) => void;
  readonly #plugins = new Map<string, Plugin[]>();
  #outcomes = new Map<string, Outcome>();

  constructor(print: (text: string) => void) {
    this.#print = print;
  }

  get failure(): string | undefined {
    return [...this.#outcomes.values()].find((outcome) => 'failure' in outcome)?.failure;
  }

  /** The path of each chunk of the modules' own files, by the file's id. */
  get chunks(): Record<string, string> {
    return Object.assign({}, ...this.#built.map(({ chunks }) => chunks));
  }

  /** The paths of the host's chunks, which an open page cannot swap. */
  get hostChunks(): string[] {
    const files = this.#built.find(({ isHost }) => isHost)?.files;
    return [...new Set(files?.values())].sort();
  }

  /** Every file that is in a bundle. */
  get files(): string[] {
    return this.#built.flatMap(({ files }) => [...files.keys()]);
  }

  get #built(): Bundle[] {
    return [...this.#outcomes.values()].filter((outcome) => 'files' in outcome);
  }

  async update(packages: readonly Package[], changed: readonly string[]): Promise<void> {
    const outcomes = new Map<string, Outcome>();
    for (const each of packages.filter(({ directory }) =>
      existsSync(join(directory, 'vite.config.ts')),
    )) {
      const last = this.#outcomes.get(each.directory);
      const isOwnInput = (file: string) =>
        file.startsWith(each.directory + sep) && /\.(tsx|css)$|vite\.config/.test(file);
      const isCurrent =
        last &&
        'files' in last &&
        !changed.some(
          (file) => last.files.has(file) || isOwnInput(file) || isUiStylesheet(each, file),
        );
      outcomes.set(each.directory, isCurrent ? last : await this.#build(each));
    }
    this.#outcomes = outcomes;
  }

  async #build(source: Package): Promise<Outcome> {
    const { name, directory } = source;
    const startedAt = performance.now();
    try {
      const result = await build({
        configFile: join(directory, 'vite.config.ts'),
        mode: 'development',
        logLevel: 'silent',
        plugins: this.#pluginsFor(source),
      });
      const outputs = ([result].flat() as Rolldown.RolldownOutput[]).flatMap(
        ({ output }) => output,
      );
      this.#print(`Built ${name} in ${Math.round(performance.now() - startedAt)} ms`);
      return this.#record(source, outputs);
    } catch (error) {
      const failure = `${name} failed to build: ${stripVTControlCharacters((error as Error).message)}`;
      this.#print(failure);
      return { failure };
    }
  }

  /** The same ones for each build of a module, since they count its edits. */
  #pluginsFor({ directory, mortise }: Package): Plugin[] {
    if (!mortise) return [];
    const key = `${mortise.module} ${directory}`;
    const plugins = this.#plugins.get(key) ?? refreshPlugins(directory, mortise.module);
    this.#plugins.set(key, plugins);
    return plugins;
  }

  #record(
    { directory, mortise }: Package,
    outputs: readonly (Rolldown.OutputChunk | Rolldown.OutputAsset)[],
  ): Bundle {
    const base = `/_content/${mortise?.module ?? 'host'}/`;
    const files = new Map<string, string>();
    const chunks: Record<string, string> = {};
    for (const output of outputs) {
      const path = encodeURI(base + output.fileName);
      if (/\.(js|css|map)$/.test(path)) {
        const content =
          output.type === 'chunk' ? output.code : Buffer.from(output.source).toString();
        this.builtFiles.add(path, join(directory, 'dist'), content);
      }
      for (const file of output.type === 'chunk' ? output.moduleIds : []) {
        files.set(file, path);
        if (mortise && !/\0|\/node_modules\//.test(file))
          chunks[fileId(directory, mortise.module, file)] = path;
      }
    }
    return { isHost: !mortise, files, chunks };
  }
}

/** The host's manifest includes the UI kit's stylesheet, which no chunk imports. */
function isUiStylesheet({ mortise }: Package, file: string): boolean {
  return !mortise && file.endsWith(`${sep}styles.css`);
}
