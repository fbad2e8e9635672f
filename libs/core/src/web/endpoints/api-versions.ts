import type { Route } from './route.ts';

/** Which versions a module serves, and for a deprecated one the headers of RFC 9745 and RFC 8594. */
export function versionHeaders(
  { module, version }: Route,
  allRoutes: readonly Route[],
): Record<string, string> | undefined {
  if (!version) return undefined;
  const ofModule = allRoutes.filter((route) => route.module.name === module.name);
  const served = new Set(ofModule.flatMap((route) => route.version ?? []));
  const { deprecated, sunset } = module.apiVersions?.[version] ?? {};
  return {
    'Api-Supported-Versions': [...served].sort((a, b) => a - b).join(', '),
    ...(deprecated && { Deprecation: `@${Date.parse(deprecated) / 1000}` }),
    ...(sunset && { Sunset: new Date(sunset).toUTCString() }),
  };
}
