import type { z } from 'zod';
import type { LocationContext } from './endpoint.ts';
import type { Route } from './route.ts';

/** Returns a URL, or a path without the app's base path. */
export type Locate = (result: unknown, params: LocationContext['params']) => string | undefined;

/** How a route's response gets its `Location`, if it has one. */
export function locatorOf(route: Route, allRoutes: readonly Route[]): Locate | undefined {
  const { endpoint, method, path, version } = route;
  const { location, status, returns } = endpoint;
  if (location) return (result, params) => location(result as never, { params, version });
  if (location === false || status !== 201 || method !== 'POST' || !returns) return undefined;

  const collection = path.replace(/\/$/, '');
  const wanted = shapeOf(`${collection}/:id`);
  const getter = allRoutes.find(
    (other) =>
      other.method === 'GET' && other.endpoint.kind === 'api' && shapeOf(other.path) === wanted,
  );
  const field = getter && keyFieldOf(returns, getter.path.replace(/.*:/, ''));
  if (!field) return undefined;
  return (result, params) => {
    const key = (result as Record<string, unknown> | undefined)?.[field];
    // A URL cannot hold a segment that is empty, `.` or `..`.
    if (!/^(string|number)$/.test(typeof key) || /^\.{0,2}$/.test(String(key))) return undefined;
    const parent = collection.replace(/:(\w+)/g, (_, name: string) => encode(params[name]));
    return `${parent}/${encode(key)}`;
  };
}

/** The response's field for a path parameter: `slug` for `:slug`, and `id` also for `:orderId`. */
function keyFieldOf(returns: z.ZodType, parameter: string): string | undefined {
  const candidates = parameter.endsWith('Id') ? [parameter, 'id'] : [parameter];
  return candidates.find((name) => mayHave(returns, name));
}

function mayHave(schema: z.core.$ZodType, field: string): boolean {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'object':
      return Object.hasOwn(def.shape, field);
    case 'union':
      return def.options.some((option) => mayHave(option, field));
    case 'intersection':
      return mayHave(def.left, field) || mayHave(def.right, field);
    case 'pipe':
      return mayHave(def.out, field);
    case 'lazy':
      return mayHave(def.getter(), field);
    default:
      return 'innerType' in def && mayHave(def.innerType, field);
  }
}

function shapeOf(path: string): string {
  return path.replace(/:\w+/g, ':');
}

function encode(segment: unknown): string {
  return encodeURIComponent(String(segment).toWellFormed());
}
