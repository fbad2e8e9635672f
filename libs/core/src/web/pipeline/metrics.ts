import type { Middleware } from 'koa';
import { UnauthenticatedError } from '../../kernel/errors/domain-errors.ts';
import { bearerToken, hashToken } from '../../services/secrets/tokens.ts';
import type { Route } from '../endpoints/route.ts';
import { pathOf } from '../http/urls.ts';

/** Times each request by its route, and serves `/metrics` to the bearer of the token. */
export function metrics(token: string): Middleware {
  const instruments = import('prom-client').then(
    ({ Histogram, Registry, collectDefaultMetrics }) => {
      const register = new Registry();
      collectDefaultMetrics({ register });
      const durations = new Histogram({
        name: 'mortise_request_duration_seconds',
        help: 'The time to handle a request, with its commit',
        labelNames: ['module', 'method', 'route', 'status'],
        registers: [register],
      });
      return { register, durations };
    },
  );

  return async (ctx, next) => {
    const { register, durations } = await instruments;
    if (pathOf(ctx) === '/metrics') {
      if (hashToken(bearerToken(ctx) ?? '') !== hashToken(token)) throw new UnauthenticatedError();
      ctx.type = register.contentType;
      ctx.body = await register.metrics();
      return;
    }
    const record = durations.startTimer();
    ctx.res.once('close', () => {
      const route: Route | undefined = ctx.state.route;
      if (route)
        record({
          module: route.module.name,
          method: route.method,
          route: route.path,
          status: ctx.status,
        });
    });
    await next();
  };
}
