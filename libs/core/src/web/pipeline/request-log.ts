import { randomUUID } from 'node:crypto';
import { Stream } from 'node:stream';
import type { Context, Middleware } from 'koa';
import type { Logger } from '../../services/logging/logger.ts';
import { isEventStream } from '../http/event-streams.ts';
import { cutOffSlowClient } from '../http/slow-clients.ts';

const REQUEST_ID = /^[\w.-]{1,100}$/;
const SAFE_HEADERS = new Map([
  ['Cache-Control', 'no-store'],
  ['Content-Security-Policy', "default-src 'none'; frame-ancestors 'none'"],
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Referrer-Policy', 'same-origin'],
  ['X-Content-Type-Options', 'nosniff'],
  ['X-Frame-Options', 'DENY'],
]);

/** Gives each request an id and the security headers, and logs it. */
export function requestBasics(logger: Logger): Middleware {
  return async (ctx, next) => {
    const startedAt = performance.now();
    const given = ctx.get('X-Request-Id');
    const requestId = REQUEST_ID.test(given) ? given : randomUUID();
    ctx.res.setHeaders(SAFE_HEADERS).setHeader('X-Request-Id', requestId);
    if (ctx.secure) ctx.set('Strict-Transport-Security', 'max-age=31536000');
    await next();
    cutOffSlowClient(ctx);
    if (ctx.body instanceof Stream && isEventStream(ctx.res) && !ctx.headerSent) {
      // Neither Node nor nginx may hold the answer back until there are enough events.
      ctx.set('X-Accel-Buffering', 'no');
      ctx.flushHeaders();
    }
    // The path alone: a query may hold a token.
    const line = {
      requestId,
      method: ctx.method,
      path: pathOf(ctx),
      status: ctx.status,
      ms: Math.round(performance.now() - startedAt),
    };
    logger[/^\/(_content|health)\//.test(line.path) ? 'debug' : 'info'](line, 'request');
  };
}

/** Koa's own `path` throws on some malformed addresses. */
export function pathOf(ctx: Context): string {
  return ctx.url.replace(/[?#].*/s, '');
}

export function allowPageContent(ctx: Context, nonce: string): void {
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'`,
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ];
  ctx.set('Content-Security-Policy', policy.join('; '));
}
