import type { HttpContext } from '@mortise/core';
import parseRange from 'range-parser';
import type { ByteRange } from './contracts.ts';

export interface Validators {
  readonly etag: string;
  /** Formatted as in the `Last-Modified` header. */
  readonly lastModified: string;
}

/** The status to send instead of the content, if any, in the order of RFC 9110, section 13.2.2. */
export function failedPrecondition(
  ctx: HttpContext,
  { etag, lastModified }: Validators,
): 304 | 412 | undefined {
  const listsTag = (header: string, ...tags: string[]) =>
    ctx
      .get(header)
      .split(',')
      .some((tag) => ['*', ...tags].includes(tag.trim()));
  // NaN for a missing or invalid date, which makes each comparison false.
  const msModifiedAfter = (header: string) => Date.parse(lastModified) - parseDate(ctx.get(header));

  const hasChanged = ctx.get('If-Match')
    ? !listsTag('If-Match', etag)
    : msModifiedAfter('If-Unmodified-Since') > 0;
  if (hasChanged) return 412;
  const isCached = ctx.get('If-None-Match')
    ? listsTag('If-None-Match', etag, `W/${etag}`)
    : msModifiedAfter('If-Modified-Since') <= 0;
  return isCached ? 304 : undefined;
}

/** Undefined means the whole file, which a request for several separate ranges also gets. */
export function requestedRange(
  ctx: HttpContext,
  { etag, lastModified }: Validators,
  size: number,
): ByteRange | 'unsatisfiable' | undefined {
  const list = /^bytes=(.*)/i.exec(ctx.get('Range'))?.[1];
  const isCurrent = ['', etag, lastModified].includes(ctx.get('If-Range'));
  if (!list || !isCurrent || ctx.method !== 'GET' || size === 0) return undefined;
  // range-parser refuses an empty element, and a suffix that is longer than the file.
  const specs = list
    .split(',')
    .map((spec) => spec.trim().replace(/^-(\d+)$/, (_, length) => `-${Math.min(length, size)}`))
    .filter(Boolean);
  const ranges = parseRange(size, `bytes=${specs.join(',')}`, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}

/** All three forms of an HTTP date are in GMT, though the oldest does not say so. */
function parseDate(text: string): number {
  if (!/^[A-Z][a-z]+,? .* \d\d:\d\d:\d\d (GMT|\d{4})$/.test(text)) return Number.NaN;
  return Date.parse(text.endsWith('GMT') ? text : `${text} GMT`);
}
