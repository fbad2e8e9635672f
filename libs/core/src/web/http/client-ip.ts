import type { Middleware } from 'koa';

const WITH_PORT = /^(?:\[([^\]]+)\](?::\d+)?|([\d.]+):\d+)$/;

/** Some gateways add the client's port to `X-Forwarded-For`, which would make each connection a new client. */
export const clientIpWithoutPort: Middleware = (ctx, next) => {
  ctx.request.ip = ctx.ip.replace(WITH_PORT, '$1$2');
  return next();
};
