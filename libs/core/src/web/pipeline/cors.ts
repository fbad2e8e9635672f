import type { Database } from '@mortise/db';
import type { Middleware } from 'koa';
import type { Container } from '../../kernel/injection/container.ts';
import { defineContract, every } from '../../kernel/injection/contract.ts';
import { pathOf } from '../http/urls.ts';

/** Allows browser apps on other origins to call the API with a bearer token. */
export interface CorsOrigins {
  /** Whether an origin, such as `https://app.example.com`, is allowed. No user is known yet. */
  allows(origin: string): Promise<boolean> | boolean;
}

/** Provide it to allow origins beyond `MORTISE_CORS_ORIGINS`. Several modules may. */
export const CorsOrigins = defineContract<CorsOrigins>('core.cors-origins', { many: true });

const PREFLIGHT_SECONDS = '600';
const EXPOSED =
  'Api-Supported-Versions, Content-Disposition, Content-Range, Deprecation, ETag, ' +
  'Idempotent-Replayed, Location, Retry-After, Sunset, WWW-Authenticate, X-Request-Id';

interface CorsOptions {
  readonly configuredOrigins: readonly string[] | undefined;
  readonly container: Container;
  readonly database: Database;
  readonly isApi: (method: string, path: string) => boolean;
}

/** Credentials are never allowed, so another origin cannot act through a session. */
export function cors({ configuredOrigins, container, database, isApi }: CorsOptions): Middleware {
  const isAllowed = async (origin: string) => {
    if (configuredOrigins?.includes(origin)) return true;
    for (const origins of container.get(every(CorsOrigins))) {
      if (await database.run(() => origins.allows(origin))) return true;
    }
    return false;
  };
  return async (ctx, next) => {
    const origin = ctx.get('Origin');
    if (!origin || ctx.get('Sec-Fetch-Site') === 'same-origin') return next();
    const preflightMethod = ctx.method === 'OPTIONS' && ctx.get('Access-Control-Request-Method');
    if (!isApi(preflightMethod || ctx.method, pathOf(ctx)) || !(await isAllowed(origin)))
      return next();

    ctx.set('Access-Control-Allow-Origin', origin);
    ctx.vary('Origin');
    if (!preflightMethod) {
      ctx.set('Access-Control-Expose-Headers', EXPOSED);
      ctx.state.isAllowedOrigin = true;
      return next();
    }
    ctx.status = 204;
    ctx.set({
      'Access-Control-Allow-Methods': preflightMethod,
      'Access-Control-Allow-Headers': ctx.get('Access-Control-Request-Headers'),
      'Access-Control-Max-Age': PREFLIGHT_SECONDS,
    });
  };
}
