import type Router from '@koa/router';
import type { NoUses, Services, Uses } from '../../kernel/injection/contract.ts';
import type { AccessRule } from '../../services/access/access-rule.ts';

export interface RawRoutes<U extends Uses = Uses> extends AccessRule {
  /** The path that all its routes start with. */
  readonly prefix: string;
  /** The services to inject into `mount`. */
  readonly uses?: U;
  /** Called once at boot, to add the routes. */
  mount(router: Router, services: Services<U>): void;
}

/**
 * Plain Koa routes for a module's `router`, for what endpoints cannot express. They keep the access
 * check and the unit of work, and the CSRF check unless they are public. Reading and validating the
 * request is up to them.
 *
 * @example
 * ```ts
 * import { rawRoutes } from '@mortise/core';
 *
 * export const router = rawRoutes({
 *   prefix: '/legacy',
 *   public: true,
 *   mount: (routes) => routes.get('/shop', (ctx) => ctx.redirect('/orders')),
 * });
 * ```
 */
export function rawRoutes<U extends Uses = NoUses>(routes: RawRoutes<U>): RawRoutes {
  return routes as RawRoutes;
}
