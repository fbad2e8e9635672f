import { unitOfWork } from '@mortise/db';
import type { Middleware } from 'koa';

/** Koa responds after all middleware has returned, so the commit comes before the response. */
export const inUnitOfWork: Middleware = async (ctx, next) => {
  const cookies = [ctx.res.getHeader('Set-Cookie') ?? []].flat() as string[];
  await unitOfWork(next).catch((error) => {
    // A cookie for a session that was rolled back must not go out.
    if (!ctx.headerSent) ctx.res.setHeader('Set-Cookie', cookies);
    throw error;
  });
};
