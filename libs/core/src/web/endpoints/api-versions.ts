import type { Context } from 'koa';
import type { Route } from './route.ts';

/** Days as `YYYY-MM-DD`. */
export interface VersionPlan {
  readonly deprecated?: string;
  readonly sunset?: string;
}

/** Which versions a module serves, and for a deprecated one the headers of RFC 9745 and RFC 8594. */
export function versionHeaders(
  { module, version }: Route,
  ofModule: readonly Route[],
): (ctx: Context) => void {
  if (!version) return () => {};
  const served = new Set(ofModule.flatMap((route) => route.version ?? []));
  const { deprecated, sunset } = module.definition.apiVersions?.[version] ?? {};
  const headers = {
    'Api-Supported-Versions': [...served].sort((a, b) => a - b).join(', '),
    ...(deprecated && { Deprecation: `@${Date.parse(deprecated) / 1000}` }),
    ...(sunset && { Sunset: new Date(sunset).toUTCString() }),
  };
  return (ctx) => ctx.set(headers);
}
