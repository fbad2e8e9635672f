import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { DomainError } from '../../kernel/errors/domain-errors.ts';
import { type Catalogs, FALLBACK_LANGUAGE } from '../../services/translations/catalog.ts';
import type { ModuleAssets } from '../shell/shell.ts';
import { type HostManifest, type ModuleManifest, readManifest } from './manifest.ts';

export type Asset = { readonly file: string } | { readonly content: string; brotli?: Buffer };

/** What a module has for the browser: its bundle and its messages. */
export interface AssetSource {
  readonly name: string;
  readonly packageDirectory: string | undefined;
  readonly catalogs: Catalogs;
}

/** What the host and the modules have built, as one set of hashed URLs. */
export class Build {
  readonly version: string;
  readonly #modules: readonly AssetSource[];
  readonly #basePath: string;
  readonly #host?: HostManifest;
  readonly #manifests = new Map<string, ModuleManifest>();
  readonly #assets = new Map<string, Asset>();
  readonly #byLanguage = new Map<string, Record<string, ModuleAssets>>();
  #stylesheet?: Promise<string>;

  constructor(
    hostDirectory: string | undefined,
    modules: readonly AssetSource[],
    basePath: string,
  ) {
    this.#basePath = basePath;
    this.#modules = modules;
    this.#host = readManifest<HostManifest>(hostDirectory);
    if (hostDirectory) this.#addFiles('host', hostDirectory, this.#host?.files);
    for (const { name, packageDirectory } of modules) {
      const manifest = readManifest<ModuleManifest>(packageDirectory);
      if (!packageDirectory || !manifest) continue;
      this.#manifests.set(name, manifest);
      this.#addFiles(name, packageDirectory, manifest.files);
    }
    const languages = new Set(modules.flatMap(({ catalogs }) => [...catalogs.keys()]));
    for (const language of languages) this.modulesIn(language);
    this.version = hash(
      JSON.stringify([this.#host, [...this.#manifests], [...this.#assets.keys()]]),
    );
  }

  async find(url: string): Promise<Asset | undefined> {
    // The page may have come from another host.
    if (this.#host && url.endsWith('.css')) await this.stylesheet();
    return this.#assets.get(url);
  }

  modulesIn(language: string): Record<string, ModuleAssets> {
    const cached = this.#byLanguage.get(language);
    if (cached) return cached;
    const entries = this.#modules.map(({ name, catalogs }) => {
      const manifest = this.#manifests.get(name);
      const chain = [FALLBACK_LANGUAGE, language.split('-')[0] ?? '', language];
      const messages = JSON.stringify(
        Object.assign({}, ...chain.map((each) => catalogs.get(each))),
      );
      const assets: ModuleAssets = {
        entry: manifest && this.#urlOf(name, manifest.entry),
        styles: manifest?.styles.map((file) => this.#urlOf(name, file)) ?? [],
        catalog: this.#addContent(name, `locales/${language}`, 'json', messages),
      };
      return [name, assets];
    });
    this.#byLanguage.set(language, Object.fromEntries(entries));
    return this.modulesIn(language);
  }

  firstLoad(page: string): {
    imports: Record<string, string>;
    entry: string;
    scripts: string[];
    styles: string[];
  } {
    const host = this.#builtHost();
    const module = page.split('/')[0] ?? '';
    const manifest = this.#manifests.get(module);
    const own = manifest ? [manifest.entry, ...(manifest.pages[page] ?? [])] : [];
    return {
      imports: Object.fromEntries(
        Object.entries(host.imports).map(([name, file]) => [name, this.#urlOf('host', file)]),
      ),
      entry: this.#urlOf('host', host.entry),
      scripts: [
        ...host.preload.map((file) => this.#urlOf('host', file)),
        ...own.map((file) => this.#urlOf(module, file)),
      ],
      styles: manifest?.styles.map((file) => this.#urlOf(module, file)) ?? [],
    };
  }

  /** One utility sheet for all modules, because separate ones override each other by load order. */
  stylesheet(): Promise<string> {
    this.#stylesheet ??= (async () => {
      const { stylesheets, candidates } = this.#builtHost();
      const { compile } = await import('tailwindcss');
      const compiler = await compile(stylesheets[''] ?? '', {
        loadStylesheet: async (id) => ({ path: id, base: '', content: stylesheets[id] ?? '' }),
      });
      const all = [
        candidates,
        ...[...this.#manifests.values()].map((manifest) => manifest.candidates),
      ];
      return this.#addContent('host', 'styles', 'css', compiler.build(all.flat()));
    })();
    return this.#stylesheet;
  }

  #urlOf(module: string, file: string): string {
    return encodeURI(`${this.#basePath}/_content/${module}/${file}`);
  }

  #builtHost(): HostManifest {
    if (this.#host) return this.#host;
    throw new DomainError(503, 'core.errors.notBuilt');
  }

  #addFiles(module: string, directory: string, files: readonly string[] = []): void {
    for (const file of files)
      this.#assets.set(this.#urlOf(module, file), { file: join(directory, 'dist', file) });
  }

  #addContent(module: string, name: string, extension: string, content: string): string {
    const url = this.#urlOf(module, `${name}.${hash(content)}.${extension}`);
    this.#assets.set(url, { content });
    return url;
  }
}

function hash(content: string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 12);
}
