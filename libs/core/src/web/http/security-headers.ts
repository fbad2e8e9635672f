import type { Context, Middleware } from 'koa';

const HEADERS = new Map([
  ['Cache-Control', 'no-store'],
  ['Content-Security-Policy', "default-src 'none'; frame-ancestors 'none'"],
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Referrer-Policy', 'same-origin'],
  ['X-Content-Type-Options', 'nosniff'],
  ['X-Frame-Options', 'DENY'],
]);

/** Starts each response with the strictest headers. Pages and assets then relax theirs. */
export const securityHeaders: Middleware = (ctx, next) => {
  ctx.res.setHeaders(HEADERS);
  if (ctx.secure) ctx.set('Strict-Transport-Security', 'max-age=31536000');
  return next();
};

export function allowPageContent(
  ctx: Context,
  policy: string,
  { hasOtherOrigins }: { hasOtherOrigins: boolean },
): void {
  ctx.set('Content-Security-Policy', policy);
  if (!hasOtherOrigins) return;
  // Map tiles and API keys are checked against the page's origin, and payments open a popup.
  ctx.set('Referrer-Policy', 'strict-origin-when-cross-origin');
  ctx.set('Cross-Origin-Opener-Policy', 'same-origin-allow-popups');
}
