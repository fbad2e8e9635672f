import { unitOfWork } from '@mortise/db';
import type { Middleware } from 'koa';
import { isClientGone } from '../http/client-signal.ts';
import { FileBody } from '../http/file-body.ts';

/** nginx's status for it, which only the log and the metrics see. */
const CLIENT_CLOSED_REQUEST = 499;

/** Koa responds after all middleware has returned, so the commit comes before the response. */
export const inUnitOfWork: Middleware = async (ctx, next) => {
  const cookies = [ctx.res.getHeader('Set-Cookie') ?? []].flat() as string[];
  try {
    await unitOfWork(next).catch((error) => {
      // A cookie for a session that was rolled back must not go out.
      if (!ctx.headerSent) ctx.res.setHeader('Set-Cookie', cookies);
      throw error;
    });
    if (ctx.body instanceof FileBody) await ctx.body.start();
  } catch (error) {
    if (!isClientGone(ctx.res, error)) throw error;
    ctx.status = CLIENT_CLOSED_REQUEST;
  }
};
