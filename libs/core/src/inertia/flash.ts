import type { Context } from 'koa';
import { z } from 'zod';

const COOKIE = 'mortise_flash';
const MAX_BYTES = 3000;

const Flash = z.object({
  data: z.record(z.string(), z.unknown()).optional(),
  errors: z.record(z.string(), z.string()).optional(),
  errorBag: z.string().optional(),
  preserveFragment: z.boolean().optional(),
});

/** What one response leaves for the next page. A cookie holds it, so hosts keep no state. */
export type Flash = z.output<typeof Flash>;

export function putFlash(ctx: Context, flash: Flash): void {
  const json = Buffer.from(JSON.stringify(flash));
  const errors = Object.entries(flash.errors ?? {});
  if (json.length <= MAX_BYTES) {
    ctx.cookies.set(COOKIE, json.toString('base64url'), {
      sameSite: 'lax',
      maxAge: 60_000,
      overwrite: true,
    });
  } else if (errors.length > 0) {
    // The rest show once these are mended.
    putFlash(ctx, { ...flash, errors: Object.fromEntries(errors.slice(0, -1)) });
  } else {
    throw new Error(`A flash holds at most ${MAX_BYTES} bytes.`);
  }
}

export function takeFlash(ctx: Context): Flash {
  const cookie = ctx.cookies.get(COOKIE);
  if (!cookie || ctx.get('Purpose') === 'prefetch') return {};
  ctx.cookies.set(COOKIE, null);
  try {
    return Flash.parse(JSON.parse(Buffer.from(cookie, 'base64url').toString()));
  } catch {
    return {};
  }
}
