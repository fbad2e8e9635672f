import { randomUUID } from 'node:crypto';
import type { Middleware } from 'koa';
import type { Logger } from '../../services/logging/logger.ts';
import { pathOf } from '../http/urls.ts';

const REQUEST_ID = /^[\w.-]{1,100}$/;
const QUIET_PATHS = /^\/(_content|health)\//;

/** Gives each request an id, and logs it when its response is ready. */
export function requestLog(logger: Logger): Middleware {
  return async (ctx, next) => {
    const startedAt = performance.now();
    const given = ctx.get('X-Request-Id');
    const requestId = REQUEST_ID.test(given) ? given : randomUUID();
    ctx.res.setHeader('X-Request-Id', requestId);
    await next();
    // The path alone: a query may hold a token.
    const line = {
      requestId,
      method: ctx.method,
      path: pathOf(ctx),
      status: ctx.status,
      ms: Math.round(performance.now() - startedAt),
    };
    logger[QUIET_PATHS.test(line.path) ? 'debug' : 'info'](line, 'request');
  };
}
