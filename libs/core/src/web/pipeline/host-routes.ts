import type { Middleware } from 'koa';
import { NotFoundError } from '../../kernel/errors/domain-errors.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { Health, statusOf } from '../../services/health/health.ts';
import type { Assets } from '../assets/assets.ts';
import { pathOf } from '../http/urls.ts';

/** Serves assets and health probes, which need no session and set no cookie. */
export function hostRoutes(assets: Assets, container: Container): Middleware {
  return async (ctx, next) => {
    const path = pathOf(ctx);
    if (!path.startsWith('/')) throw new NotFoundError();
    if (path.startsWith('/_content/')) return assets.serve(ctx);
    if (path === '/health/live') {
      ctx.body = { status: 'ok' };
    } else if (path === '/health/ready') {
      const checks = await container.get(Health).check();
      const status = statusOf(checks);
      ctx.status = status === 'failing' ? 503 : 200;
      ctx.body = { status, checks };
    } else {
      await next();
    }
  };
}
