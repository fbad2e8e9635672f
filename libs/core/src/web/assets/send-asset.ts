import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, brotliDecompressSync, constants, gunzipSync, gzip } from 'node:zlib';
import type { Context } from 'koa';

const SUFFIXES = { br: '.br', gzip: '.gz' };
const COMPRESSIBLE = /\.(js|css|svg|json|map)$/;
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } };

type Encoding = keyof typeof SUFFIXES;

const isCurrent = new Map<string, boolean>();
const compressed = new WeakMap<Buffer, Partial<Record<Encoding, Promise<Buffer>>>>();

/** Sends a built file, in the compressed form that lies beside it. False if the file is gone. */
export async function sendFile(ctx: Context, file: string): Promise<boolean> {
  const encoding = encodingFor(ctx);
  const encoded = encoding && (await readEncoded(file, encoding));
  const body = encoded ?? (await readIfExists(file));
  if (body) send(ctx, body, encoded && encoding);
  return !!body;
}

/** A tool that edits a built file leaves its compressed forms behind, which would fail its hash. */
async function readEncoded(file: string, encoding: Encoding): Promise<Buffer | undefined> {
  const name = file + SUFFIXES[encoding];
  const encoded = await readIfExists(name);
  if (encoded && !isCurrent.has(name)) {
    const decoded = encoding === 'br' ? brotliDecompressSync(encoded) : gunzipSync(encoded);
    isCurrent.set(name, !!(await readIfExists(file))?.equals(decoded));
  }
  return isCurrent.get(name) ? encoded : undefined;
}

export async function sendContent(ctx: Context, content: Buffer): Promise<void> {
  const encoding = encodingFor(ctx);
  send(ctx, encoding ? await compress(content, encoding) : content, encoding);
}

export function readIfExists(file: string): Promise<Buffer | undefined> {
  return readFile(file).catch(() => undefined);
}

function encodingFor(ctx: Context): Encoding | undefined {
  if (!COMPRESSIBLE.test(ctx.path)) return undefined;
  return (['br', 'gzip'] as const).find((encoding) => ctx.acceptsEncodings(encoding));
}

function compress(content: Buffer, encoding: Encoding): Promise<Buffer> {
  const forms = compressed.get(content) ?? {};
  compressed.set(content, forms);
  forms[encoding] ??=
    encoding === 'br' ? promisify(brotliCompress)(content, BROTLI) : promisify(gzip)(content);
  return forms[encoding];
}

function send(ctx: Context, body: Buffer, encoding: Encoding | undefined): void {
  ctx.set({
    'Cache-Control': 'public, max-age=31536000, immutable',
    Vary: 'Accept-Encoding',
    // On every response, since a CDN caches the first one for all. Assets are public anyway.
    'Access-Control-Allow-Origin': '*',
  });
  if (encoding) ctx.set('Content-Encoding', encoding);
  ctx.type = extname(ctx.path);
  ctx.body = body;
}
