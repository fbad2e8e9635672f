import { type Database, independently } from '@mortise/db';
import type { Context } from 'koa';
import { LRUCache } from 'lru-cache';
import { findAsset, storeAssets } from './asset-store.ts';
import type { Branding } from './branding.ts';
import { Build } from './build.ts';
import type { Bundle } from './bundle.ts';
import {
  buildTimesOf,
  type Installation,
  type InstallationSources,
  readInstallation,
} from './installation.ts';
import { readIfExists, sendContent, sendFile } from './send-asset.ts';

const ROUTE = '/_content/';
const STORED_PATH = /^[a-z\d-]{1,100}\/[!-~]{1,400}$/;
const MAX_BUILDS = 50;
const MAX_CACHED_BYTES = 32 * 1024 * 1024;

interface AssetOptions extends InstallationSources {
  /** The path or the URL in front of `/_content/`. */
  readonly base: string;
  readonly branding: Branding;
  readonly database: Database;
}

/**
 * Serves `/_content/`: this host's own files from its disk, and those of releases and of other hosts
 * from the database. Only paths that a manifest has listed exist, so no path can escape.
 */
export class Assets {
  readonly #options: AssetOptions;
  /** By the ids of the released bundles in them. */
  readonly #builds = new LRUCache<string, Build>({ max: MAX_BUILDS });
  readonly #shared = new WeakMap<Build, Promise<void>>();
  readonly #stored: LRUCache<string, Buffer>;
  #installation: Installation;
  #builtAt: string;

  constructor(options: AssetOptions) {
    this.#options = options;
    this.#builtAt = buildTimesOf(options);
    this.#installation = readInstallation(options);
    this.#stored = new LRUCache({
      maxSize: MAX_CACHED_BYTES,
      sizeCalculation: (content) => content.length + 1,
      fetchMethod: (path) => this.#inDatabase(() => findAsset(path)),
      ignoreFetchAbort: true,
    });
  }

  get installation(): Installation {
    const builtAt = this.#options.isDevelopment ? buildTimesOf(this.#options) : this.#builtAt;
    if (builtAt !== this.#builtAt) {
      this.#installation = readInstallation(this.#options);
      this.#builtAt = builtAt;
      this.#builds.clear();
    }
    return this.#installation;
  }

  buildWith(released: readonly Bundle[]): Build {
    const { installation } = this;
    const { branding, base } = this.#options;
    const key = released.map(({ id }) => id).join();
    const build =
      this.#builds.get(key) ??
      new Build({ installation, released, branding, prefix: base + ROUTE });
    this.#builds.set(key, build);
    return build;
  }

  /** Stores what a build generates. Await it before a browser learns the URLs, as it may ask any host. */
  share(build: Build): Promise<void> {
    if (this.#options.isDevelopment || !this.#installation.host) return Promise.resolve();
    const sharing = this.#shared.get(build) ?? this.#storeContents(build);
    this.#shared.set(build, sharing);
    sharing.catch(() => this.#shared.delete(build));
    return sharing;
  }

  /** Stores the installed files, and renews all that this host still sends pages with. */
  async shareInstalled(): Promise<void> {
    const { files } = this.#installation;
    const read = (path: string) => readIfExists(files.get(path) ?? '');
    await this.#inDatabase(() => storeAssets([...files.keys()], read));
    for (const build of [...this.#builds.values()]) await this.#storeContents(build);
  }

  async serve(ctx: Context): Promise<void> {
    const path = ctx.path.slice(ROUTE.length);
    const file = this.installation.files.get(path);
    // A build in the same folder removes the files that this host started with.
    if (file && (await sendFile(ctx, file))) return;
    const content = (await this.#findGenerated(path)) ?? (await this.#findStored(path));
    if (content) await sendContent(ctx, content);
    else ctx.status = 404;
  }

  async #findGenerated(path: string): Promise<Buffer | undefined> {
    const installed = this.buildWith([]);
    // The page may have come from before a restart.
    if (this.#installation.host && path.startsWith('host/styles.')) await installed.stylesheet();
    return [...this.#builds.values()]
      .find(({ contents }) => contents.has(path))
      ?.contents.get(path);
  }

  async #findStored(path: string): Promise<Buffer | undefined> {
    if (this.#options.isDevelopment || !STORED_PATH.test(path)) return undefined;
    return this.#stored.fetch(path);
  }

  async #storeContents(build: Build): Promise<void> {
    await build.stylesheet();
    const { contents } = build;
    await this.#inDatabase(() => storeAssets([...contents.keys()], (path) => contents.get(path)));
  }

  #inDatabase<T>(work: () => Promise<T>): Promise<T> {
    return this.#options.database.run(() => independently(work));
  }
}
