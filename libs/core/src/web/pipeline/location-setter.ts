import type { RouterContext } from '@koa/router';
import { type Locate, locatorOf } from '../endpoints/location.ts';
import type { Route } from '../endpoints/route.ts';
import type { Mount } from '../http/mount.ts';

/** Sets the `Location` of an API's response, unless its handler has. */
export class LocationSetter {
  readonly #locators: ReadonlyMap<Route, Locate | undefined>;
  readonly #basePath: string;
  readonly #mount: Mount | undefined;

  constructor(routes: readonly Route[], basePath: string, mount: Mount | undefined) {
    this.#locators = new Map(routes.map((route) => [route, locatorOf(route, routes)]));
    this.#basePath = basePath;
    this.#mount = mount;
  }

  set(ctx: RouterContext, route: Route, result: unknown): void {
    const location = this.#locators.get(route)?.(result, ctx.params);
    if (!location || ctx.res.hasHeader('Location')) return;
    const url = /^\/(?!\/)/.test(location) ? this.#baseOf(ctx) + location : location;
    // Headers hold only ASCII.
    ctx.set('Location', url.toWellFormed().replace(/[^!-~]+/g, encodeURI));
  }

  /** An existing app serves the API both at its root and below the pages' path. */
  #baseOf({ req }: RouterContext): string {
    const mount = this.#mount;
    if (!mount?.basePath || mount.isBelowBase(req)) return this.#basePath;
    return this.#basePath.slice(0, -mount.basePath.length);
  }
}
