import type { Middleware } from 'koa';
import type { Runtime } from '../../app/runtime.ts';
import { defineContract, every } from '../../kernel/injection/contract.ts';
import { pathOf } from './request-log.ts';

/** Names browser apps on other origins that may call the API with a bearer token. */
export interface CorsOrigins {
  /** `origin` is such as `https://app.example.com`. It is asked before anybody is signed in. */
  allows(origin: string): Promise<boolean> | boolean;
}
export const CorsOrigins = defineContract<CorsOrigins>('core.cors-origins', { many: true });

const PREFLIGHT_SECONDS = '600';
const EXPOSED =
  'Api-Supported-Versions, Content-Disposition, Content-Range, Deprecation, ETag, ' +
  'Idempotent-Replayed, Location, Retry-After, Sunset, WWW-Authenticate, X-Request-Id';

/** Cookies are never allowed along, so another origin cannot act through a session. */
export function cors(
  { config, container, database }: Runtime,
  isApi: (method: string, path: string) => boolean,
): Middleware {
  const isAllowed = async (origin: string) => {
    if (config.MORTISE_CORS_ORIGINS?.includes(origin)) return true;
    for (const origins of container.get(every(CorsOrigins))) {
      if (await database.run(() => origins.allows(origin))) return true;
    }
    return false;
  };
  return async (ctx, next) => {
    const origin = ctx.get('Origin');
    if (!origin || ctx.get('Sec-Fetch-Site') === 'same-origin') return next();
    const asked = ctx.method === 'OPTIONS' && ctx.get('Access-Control-Request-Method');
    if (!isApi(asked || ctx.method, pathOf(ctx)) || !(await isAllowed(origin))) return next();

    ctx.set('Access-Control-Allow-Origin', origin);
    ctx.vary('Origin');
    if (!asked) {
      ctx.set('Access-Control-Expose-Headers', EXPOSED);
      ctx.state.isAllowedOrigin = true;
      return next();
    }
    ctx.status = 204;
    ctx.set({
      'Access-Control-Allow-Methods': asked,
      'Access-Control-Allow-Headers': ctx.get('Access-Control-Request-Headers'),
      'Access-Control-Max-Age': PREFLIGHT_SECONDS,
    });
  };
}
