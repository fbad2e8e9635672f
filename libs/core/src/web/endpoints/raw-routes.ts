import type Router from '@koa/router';
import type { NoUses, Services, Uses } from '../../kernel/injection/contract.ts';
import type { Gate } from '../../services/access/access-rule.ts';

export interface RawRoutes<U extends Uses = Uses> extends Gate {
  readonly prefix: string;
  readonly uses?: U;
  mount(router: Router, services: Services<U>): void;
}

/**
 * Plain Koa routes, for what endpoints cannot express. They keep the gate and the unit of work,
 * and the CSRF check unless they are public. Reading and validating the request is up to them.
 */
export function rawRoutes<U extends Uses = NoUses>(routes: RawRoutes<U>): RawRoutes {
  return routes as RawRoutes;
}
