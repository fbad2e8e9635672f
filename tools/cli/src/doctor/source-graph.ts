import { createRequire } from 'node:module';
import { ALL, type Import, type Mention, type Part } from './outline.ts';
import type { Source } from './sources.ts';

/** Follows names from one declaration to another, across files and packages. It runs no code. */
export class SourceGraph {
  readonly #byFile: ReadonlyMap<string, Source>;
  readonly #byPart: ReadonlyMap<Part, Source>;

  constructor(sources: readonly Source[]) {
    this.#byFile = new Map(sources.map((source) => [source.file, source]));
    this.#byPart = new Map(
      sources.flatMap((source) => source.outline.parts.map((part) => [part, source])),
    );
  }

  /** These parts, and all that they refer to, however indirectly. */
  reachableFrom(roots: readonly Part[]): Set<Part> {
    const reached = new Set(roots);
    for (const part of reached) {
      const source = this.#byPart.get(part) as Source;
      const next = [
        ...part.mentions.flatMap((mention) => this.declarationsOf(source, mention)),
        ...part.loads.flatMap((specifier) =>
          specifier ? this.#imported(source, { specifier, name: ALL }, new Set()) : [],
        ),
      ];
      for (const each of next) reached.add(each);
    }
    return reached;
  }

  declarationsOf(source: Source, { name, member }: Mention, seen = new Set<string>()): Part[] {
    const imported = source.outline.imports.get(name);
    if (!imported) return source.outline.parts.filter(({ names }) => names.includes(name));
    const wanted = imported.name === ALL ? (member ?? ALL) : imported.name;
    return this.#imported(source, { ...imported, name: wanted }, seen);
  }

  exportedBy(file: string, name: string, seen = new Set<string>()): Part[] {
    const source = this.#byFile.get(file);
    const key = `${name} ${file}`;
    if (!source || seen.has(key)) return [];
    seen.add(key);
    const { exports, exportsAllOf } = source.outline;
    const own = name === ALL ? [...exports.values()] : [exports.get(name) ?? []].flat();
    const passedOn = exports.has(name)
      ? []
      : exportsAllOf.map((specifier) => ({ specifier, name }));
    return [...own, ...passedOn].flatMap((each) =>
      typeof each === 'string'
        ? this.declarationsOf(source, { name: each }, seen)
        : this.#imported(source, each, seen),
    );
  }

  #imported(from: Source, { specifier, name }: Import, seen: Set<string>): Part[] {
    // The framework's own packages lead to no module's code.
    if (/^(node:|@mortise\/(core|db|ui)(\/|$))/.test(specifier)) return [];
    return this.exportedBy(resolveFile(from.file, specifier), name, seen);
  }
}

function resolveFile(from: string, specifier: string): string {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    // Other checks report an import that leads nowhere.
    return '';
  }
}
