import { randomBytes } from 'node:crypto';
import type { Context } from 'koa';
import { ForbiddenError } from '../../kernel/errors/domain-errors.ts';
import { currentCaller } from '../../services/access/caller.ts';
import { bearerToken } from '../../services/secrets/tokens.ts';
import { isOwnHost } from './urls.ts';

const COOKIE = 'XSRF-TOKEN';

export function issueCsrfToken(ctx: Context): void {
  if (ctx.cookies.get(COOKIE)) return;
  ctx.cookies.set(COOKIE, randomBytes(24).toString('base64url'), {
    httpOnly: false,
    sameSite: 'lax',
  });
}

/**
 * A write must not come from another site, and must echo the token if it carries cookies.
 * Without cookies there is no session to abuse, so programs can sign in with one request.
 */
export function checkCsrf(ctx: Context): void {
  if (/^(GET|HEAD|OPTIONS)$/.test(ctx.method)) return;
  // No browser sends a bearer token by itself.
  const identity = currentCaller()?.identity;
  if (bearerToken(ctx) && identity && !identity.sessionId) return;
  if (ctx.state.isAllowedOrigin && !ctx.get('Cookie')) return;
  const site = ctx.get('Sec-Fetch-Site');
  const origin = ctx.get('Origin');
  const isCrossSite = site
    ? !/^(same-origin|none)$/.test(site)
    : !!origin && !isOwnHost(ctx, URL.parse(origin)?.host);
  const token = ctx.cookies.get(COOKIE);
  const lacksToken = !!ctx.get('Cookie') && (!token || token !== ctx.get('X-XSRF-TOKEN'));
  if (isCrossSite || lacksToken) throw new ForbiddenError('core.errors.csrf');
}
