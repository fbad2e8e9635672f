import type { Context } from 'koa';
import { z } from 'zod';
import { isPrefetch } from './protocol.ts';

const COOKIE = 'mortise_flash';
const MAX_BYTES = 3000;

const Flash = z.object({
  data: z.record(z.string(), z.unknown()).optional(),
  errors: z.record(z.string(), z.string()).optional(),
  errorBag: z.string().optional(),
  preserveFragment: z.boolean().optional(),
});

/** What one response leaves for the next page. A cookie holds it, so hosts are stateless. */
export type Flash = z.output<typeof Flash>;

/** Leaves a flash for the next page, on top of one that an earlier redirect of the chain left. */
export function putFlash(ctx: Context, flash: Flash | undefined, { fullVisit = false } = {}): void {
  // A full visit sends no tab id, so a waiting flash has to move to the cookie without one.
  const cookie = fullVisit ? COOKIE : cookieOfTab(ctx);
  if (!flash && cookie === cookieOfTab(ctx)) return;
  const earlier = /^(GET|HEAD)$/.test(ctx.method) ? takeFlash(ctx) : undefined;
  const both = earlier && flash ? combine(earlier, flash) : undefined;
  const next = both && fits(both) ? both : (flash ?? earlier);
  if (!next) return;
  const value = Buffer.from(JSON.stringify(shorten(next))).toString('base64url');
  ctx.cookies.set(cookie, value, { sameSite: 'lax', maxAge: 60_000, overwrite: true });
}

export function takeFlash(ctx: Context): Flash | undefined {
  const cookie = cookieOfTab(ctx);
  const value = ctx.cookies.get(cookie);
  if (!value || isPrefetch(ctx)) return undefined;
  ctx.cookies.set(cookie, null);
  try {
    return Flash.parse(JSON.parse(Buffer.from(value, 'base64url').toString()));
  } catch {
    return undefined;
  }
}

/** Tabs share cookies, and one that polls would take another's messages and errors. */
function cookieOfTab(ctx: Context): string {
  const tab = ctx.get('X-Tab-Id');
  return /^\w{1,32}$/.test(tab) ? `${COOKIE}_${tab}` : COOKIE;
}

function combine(earlier: Flash, later: Flash): Flash {
  const data = { ...earlier.data, ...later.data };
  if (earlier.data?.toast && later.data?.toast)
    data.earlierToasts = [earlier.data.earlierToasts ?? [], earlier.data.toast].flat();
  return {
    data,
    errors: { ...earlier.errors, ...later.errors },
    errorBag: later.errorBag ?? earlier.errorBag,
    preserveFragment: later.preserveFragment ?? earlier.preserveFragment,
  };
}

function fits(flash: Flash): boolean {
  return Buffer.byteLength(JSON.stringify(flash)) <= MAX_BYTES;
}

function shorten(flash: Flash): Flash {
  if (fits(flash)) return flash;
  const errors = Object.entries(flash.errors ?? {});
  if (errors.length === 0) throw new Error(`A flash holds at most ${MAX_BYTES} bytes.`);
  // The rest show once these are corrected.
  return shorten({ ...flash, errors: Object.fromEntries(errors.slice(0, -1)) });
}
