import { finished } from 'node:stream/promises';
import busboy from 'busboy';
import type { Context } from 'koa';
import qs from 'qs';
import { DomainError } from '../../kernel/errors/domain-errors.ts';
import { decodeText } from '../../kernel/text/decode-text.ts';
import { readBytes } from './read-bytes.ts';

const MIB = 1024 * 1024;
const MAX_DEPTH = 32;
const MAX_FIELDS = 1000;

export interface Body {
  readonly value: unknown;
  /** Every value is text, as in a form. */
  readonly isText: boolean;
}

export async function readBody(ctx: Context, limit?: number): Promise<Body> {
  const type = typeOf(ctx);
  if (type === null) return { value: {}, isText: false };
  if (!type || !/^(identity)?$/i.test(ctx.get('Content-Encoding'))) {
    throw new DomainError(415, 'core.errors.unsupportedType');
  }
  if (ctx.req.readableEnded) return parsedEarlier(ctx, type);
  const isMultipart = type === 'multipart/form-data';
  try {
    const bytes = await readBytes(ctx, limit ?? (isMultipart ? 10 * MIB : MIB));
    if (isMultipart) return { value: await parseMultipart(ctx, bytes), isText: true };
    const text = decodeText(bytes, ctx.request.charset);
    if (type === 'urlencoded') return { value: parseQuery(text), isText: true };
    return { value: withinDepthLimit(text.trim() ? JSON.parse(text) : {}), isText: false };
  } catch (error) {
    throw error instanceof DomainError ? error : malformed(error);
  }
}

export function parseQuery(text: string): Record<string, unknown> {
  try {
    return qs.parse(text, {
      depth: MAX_DEPTH,
      strictDepth: true,
      arrayLimit: MAX_FIELDS,
      parameterLimit: MAX_FIELDS,
      throwOnLimitExceeded: true,
    });
  } catch (error) {
    throw malformed(error);
  }
}

/** Null without a body, and false for a type that is not read. */
function typeOf(ctx: Context): string | false | null {
  const { length } = ctx.request;
  if (length === 0) return null;
  if (length && ctx.get('Content-Type') === 'application/json') return 'json';
  return ctx.is('json', '+json', 'urlencoded', 'multipart/form-data');
}

/** An existing Express app's body parser may come before Mortise. */
function parsedEarlier({ req }: Context, type: string): Body {
  const { body } = req as { body?: unknown };
  if (typeof body === 'object' && !Buffer.isBuffer(body) && type !== 'multipart/form-data')
    return { value: withinDepthLimit(body), isText: type === 'urlencoded' };
  throw new Error('Other middleware has read the body. Add Mortise before the body parser.');
}

/** Files and fields share the bracket syntax, so `qs` parses their names, with positions for values. */
async function parseMultipart(ctx: Context, bytes: Buffer): Promise<unknown> {
  const names = new URLSearchParams();
  const values: (string | File)[] = [];
  const reserve = (name: string) => {
    names.append(name, String(values.length));
    return values.push('') - 1;
  };
  const parser = busboy({
    headers: ctx.req.headers,
    defParamCharset: 'utf8',
    limits: { fieldSize: bytes.length, parts: MAX_FIELDS + 1 },
  });
  parser.on('field', (name, value) => {
    values[reserve(name)] = value;
  });
  parser.on('file', (name, stream, { filename, mimeType }) => {
    const position = reserve(name);
    const chunks: Buffer<ArrayBuffer>[] = [];
    stream.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
    stream.on('end', () => {
      values[position] = new File(chunks, filename ?? '', { type: mimeType });
    });
  });
  await finished(parser.end(bytes));

  const fill = (node: unknown): unknown => {
    if (typeof node !== 'object' || node === null) return values[Number(node)];
    if (Array.isArray(node)) return node.map(fill);
    return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, fill(child)]));
  };
  return fill(parseQuery(names.toString()));
}

function withinDepthLimit(value: unknown, depth = 1): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH)
    throw new DomainError(400, 'core.errors.tooDeep', { values: { limit: MAX_DEPTH } });
  for (const child of Object.values(value)) withinDepthLimit(child, depth + 1);
  return value;
}

function malformed(error: unknown): DomainError {
  return new DomainError(400, 'core.errors.malformed', {
    values: { cause: (error as Error).message },
  });
}
