import { DomainError } from '../../kernel/errors/domain-errors.ts';
import { FALLBACK_LANGUAGE } from '../../services/translations/catalog.ts';
import type { ModuleAssets } from '../shell/shell.ts';
import type { Branding, Image } from './branding.ts';
import { assetPath, type Bundle, integrityOf, shortHash } from './bundle.ts';
import type { Installation } from './installation.ts';
import type { HostManifest } from './manifest.ts';

export interface BuildOptions {
  readonly installation: Installation;
  /** Published bundles, which take the place of their modules' installed ones. */
  readonly released: readonly Bundle[];
  readonly branding: Branding;
  /** What every URL starts with, up to and including `/_content/`. */
  readonly prefix: string;
}

/** The URLs that the document of a first load names. */
export interface FirstLoad {
  readonly imports: Record<string, string>;
  readonly entry: string;
  readonly scripts: string[];
  readonly styles: string[];
}

/** The host's bundle and one bundle of each module, as one set of hashed URLs. */
export class Build {
  readonly version: string;
  readonly logo?: string;
  readonly favicon?: string;
  /** The integrity hashes, by URL. */
  readonly integrity: Record<string, string> = {};
  /** What is generated and has no file, such as merged catalogs, by its path. */
  readonly contents = new Map<string, Buffer>();
  readonly #prefix: string;
  readonly #host?: HostManifest;
  readonly #bundles: ReadonlyMap<string, Bundle>;
  readonly #byLanguage = new Map<string, Record<string, ModuleAssets>>();
  #stylesheet?: Promise<string>;

  constructor({ installation, released, branding, prefix }: BuildOptions) {
    this.#prefix = prefix;
    this.#host = installation.host;
    const bundles = installation.bundles.map((installed) => {
      const release = released.find(({ module }) => module === installed.module);
      return release ? overlay(release, installed) : installed;
    });
    this.#bundles = new Map(bundles.map((bundle) => [bundle.module, bundle]));
    this.#addIntegrity('host', installation.hostIntegrity);
    for (const { module, integrity } of bundles) this.#addIntegrity(module, integrity);
    this.logo = this.#addImage('logo', branding.logo);
    this.favicon = this.#addImage('favicon', branding.favicon);
    const languages = new Set(
      installation.bundles.flatMap(({ catalogs }) => Object.keys(catalogs)),
    );
    for (const language of languages) this.modulesIn(language);
    const ids = bundles.map(({ id }) => id);
    this.version = shortHash(JSON.stringify([prefix, this.#host, ids, [...this.contents.keys()]]));
  }

  modulesIn(language: string): Record<string, ModuleAssets> {
    const cached = this.#byLanguage.get(language);
    if (cached) return cached;
    const modules = Object.fromEntries(
      [...this.#bundles].map(([name, bundle]) => [name, this.#assetsOf(bundle, language)]),
    );
    this.#byLanguage.set(language, modules);
    return modules;
  }

  firstLoad(page: string): FirstLoad {
    const host = this.#builtHost();
    const module = page.split('/')[0] ?? '';
    const manifest = this.#bundles.get(module)?.manifest;
    const own = manifest ? [manifest.entry, ...(manifest.pages[page] ?? [])] : [];
    return {
      imports: Object.fromEntries(
        Object.entries(host.imports).map(([name, file]) => [name, this.#urlOf('host', file)]),
      ),
      entry: this.#urlOf('host', host.entry),
      scripts: [...this.#urlsOf('host', host.preload), ...this.#urlsOf(module, own)],
      styles: [...this.#urlsOf('host', host.styles), ...this.#urlsOf(module, manifest?.styles)],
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
      const ofModules = [...this.#bundles.values()].flatMap(
        ({ manifest }) => manifest?.candidates ?? [],
      );
      const css = compiler.build([...candidates, ...ofModules]);
      const url = this.#addContent('host', 'styles', 'css', css);
      this.integrity[url] = integrityOf(css);
      return url;
    })();
    return this.#stylesheet;
  }

  #assetsOf({ module, manifest, catalogs, icons }: Bundle, language: string): ModuleAssets {
    const chain = [FALLBACK_LANGUAGE, language.split('-')[0] ?? '', language];
    const messages = JSON.stringify(Object.assign({}, ...chain.map((each) => catalogs[each])));
    const iconUrls = Object.entries(icons).map(([name, svg]) => [
      name,
      this.#addContent(module, `icons/${name}`, 'svg', svg),
    ]);
    return {
      entry: manifest && this.#urlOf(module, manifest.entry),
      styles: this.#urlsOf(module, manifest?.styles),
      catalog: this.#addContent(module, `locales/${language}`, 'json', messages),
      icons: iconUrls.length > 0 ? Object.fromEntries(iconUrls) : undefined,
    };
  }

  #urlOf(module: string, file: string): string {
    return this.#prefix + assetPath(module, file);
  }

  #urlsOf(module: string, files: readonly string[] = []): string[] {
    return files.map((file) => this.#urlOf(module, file));
  }

  #builtHost(): HostManifest {
    if (this.#host) return this.#host;
    throw new DomainError(503, 'core.errors.notBuilt');
  }

  #addIntegrity(module: string, byFile: Readonly<Record<string, string>>): void {
    for (const [file, hash] of Object.entries(byFile))
      this.integrity[this.#urlOf(module, file)] = hash;
  }

  #addImage(name: string, image: Image | undefined): string | undefined {
    return image && this.#addContent('host', name, image.extension, image.content);
  }

  #addContent(module: string, name: string, extension: string, content: string | Buffer): string {
    const path = assetPath(module, `${name}.${shortHash(content)}.${extension}`);
    this.contents.set(path, Buffer.from(content));
    return this.#prefix + path;
  }
}

/** The server's menus and other modules' pages may still name what a release has dropped. */
function overlay(release: Bundle, installed: Bundle): Bundle {
  const languages = Object.keys({ ...installed.catalogs, ...release.catalogs });
  const catalogs = languages.map((language) => [
    language,
    { ...installed.catalogs[language], ...release.catalogs[language] },
  ]);
  return {
    ...release,
    catalogs: Object.fromEntries(catalogs),
    icons: { ...installed.icons, ...release.icons },
  };
}
