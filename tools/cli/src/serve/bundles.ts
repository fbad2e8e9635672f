import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Package } from '@mortise/core/tooling';
import { build, type Rolldown } from 'vite';

type Outcome = { readonly files: ReadonlySet<string> } | { readonly failure: string };

/** Builds each package's bundle in this process, and again when a file of it has changed. */
export class Bundles {
  readonly #print: (text: string) => void;
  #outcomes = new Map<string, Outcome>();

  constructor(print: (text: string) => void) {
    this.#print = print;
  }

  get failure(): string | undefined {
    return [...this.#outcomes.values()].find((outcome) => 'failure' in outcome)?.failure;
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

  async #build({ name, directory }: Package): Promise<Outcome> {
    const startedAt = performance.now();
    try {
      const result = await build({
        configFile: join(directory, 'vite.config.ts'),
        mode: 'development',
        logLevel: 'silent',
      });
      const outputs = ([result].flat() as Rolldown.RolldownOutput[]).flatMap(
        ({ output }) => output,
      );
      this.#print(`Built ${name} in ${Math.round(performance.now() - startedAt)} ms`);
      return {
        files: new Set(
          outputs.flatMap((output) => (output.type === 'chunk' ? output.moduleIds : [])),
        ),
      };
    } catch (error) {
      const failure = `${name} failed to build: ${stripVTControlCharacters((error as Error).message)}`;
      this.#print(failure);
      return { failure };
    }
  }
}

/** The host's manifest includes the UI kit's stylesheet, which no chunk imports. */
function isUiStylesheet({ mortise }: Package, file: string): boolean {
  return !mortise && file.endsWith(`${sep}styles.css`);
}
