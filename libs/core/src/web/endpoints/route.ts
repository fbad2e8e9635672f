import type { Endpoint } from './endpoint.ts';

/** When a version of an API was deprecated and when it goes, as days in `YYYY-MM-DD`. */
export interface VersionPlan {
  /** Sent in the `Deprecation` header. */
  readonly deprecated?: string;
  /** Sent in the `Sunset` header. */
  readonly sunset?: string;
}

/** What routing and OpenAPI need to know of a route's module. */
export interface RouteOwner {
  readonly name: string;
  readonly description?: string;
  readonly apiVersions?: Readonly<Record<number, VersionPlan>>;
}

/** An endpoint at its full path. One with several API versions has a route for each. */
export interface Route {
  readonly method: string;
  readonly path: string;
  readonly version?: number;
  /** Who may call it, in words. */
  readonly access: string;
  /** The name under which the endpoint is exported. */
  readonly name: string;
  readonly endpoint: Endpoint;
  readonly module: RouteOwner;
  readonly file: string;
}

/** Puts `/orders/create` before `/orders/:id`, whichever was declared first. */
export function bySpecificity(a: Route, b: Route): number {
  const shape = ({ path }: Route) =>
    path
      .split('/')
      .map((part) => Number(part.startsWith(':')))
      .join('');
  return shape(a).localeCompare(shape(b));
}
