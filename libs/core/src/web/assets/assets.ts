import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import type { Context } from 'koa';
import { type Asset, type AssetSource, Build } from './build.ts';
import { manifestPath } from './manifest.ts';

const SUFFIXES: Record<string, string> = { br: '.br', gzip: '.gz' };

interface AssetOptions {
  /** The package whose `dist/` holds the browser entry and the vendors. */
  readonly hostDirectory: string | undefined;
  readonly modules: readonly AssetSource[];
  readonly basePath: string;
  /** Whether to look for new manifests on each request, as in development. */
  readonly followsRebuilds: boolean;
}

/** Serves `/_content/`. Only URLs that a manifest lists exist, so no path can escape. */
export class Assets {
  readonly #hostDirectory?: string;
  readonly #modules: readonly AssetSource[];
  readonly #basePath: string;
  readonly #followsRebuilds: boolean;
  #build: Build;
  #builtAt: string;

  constructor({ hostDirectory, modules, basePath, followsRebuilds }: AssetOptions) {
    this.#hostDirectory = hostDirectory;
    this.#modules = modules;
    this.#basePath = basePath;
    this.#followsRebuilds = followsRebuilds;
    this.#builtAt = this.#manifestTimes();
    this.#build = new Build(hostDirectory, modules, basePath);
  }

  current(): Build {
    const builtAt = this.#followsRebuilds ? this.#manifestTimes() : this.#builtAt;
    if (builtAt !== this.#builtAt) {
      this.#build = new Build(this.#hostDirectory, this.#modules, this.#basePath);
      this.#builtAt = builtAt;
    }
    return this.#build;
  }

  async serve(ctx: Context): Promise<void> {
    const asset = await this.current().find(this.#basePath + ctx.path);
    const accepted = ctx.acceptsEncodings('br') || ctx.acceptsEncodings('gzip') || 'identity';
    const compressed = asset && accepted in SUFFIXES ? await compress(asset, accepted) : undefined;
    const body =
      compressed ?? (asset && ('file' in asset ? await readIfExists(asset.file) : asset.content));
    if (body === undefined) {
      ctx.status = 404;
      return;
    }
    ctx.set({ 'Cache-Control': 'public, max-age=31536000, immutable', Vary: 'Accept-Encoding' });
    if (compressed) ctx.set('Content-Encoding', accepted);
    ctx.type = extname(ctx.path);
    ctx.body = body;
  }

  #manifestTimes(): string {
    const directories = [
      this.#hostDirectory,
      ...this.#modules.map((module) => module.packageDirectory),
    ];
    return directories
      .map((each) => each && statSync(manifestPath(each), { throwIfNoEntry: false })?.mtimeMs)
      .join();
  }
}

async function compress(asset: Asset, encoding: string): Promise<Buffer | undefined> {
  if ('file' in asset) return readIfExists(asset.file + SUFFIXES[encoding]);
  if (encoding === 'gzip') return gzipSync(asset.content);
  asset.brotli ??= brotliCompressSync(asset.content, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 9 },
  });
  return asset.brotli;
}

function readIfExists(file: string): Promise<Buffer | undefined> {
  return readFile(file).catch(() => undefined);
}
