import type { LoadedModule } from '../../modules/loading/load-module.ts';
import type { Gate } from '../../services/access/access-rule.ts';
import type { Endpoint } from './endpoint.ts';

export interface Route {
  readonly method: string;
  readonly path: string;
  readonly version?: number;
  readonly gate: Gate;
  /** Who may call it, in words. */
  readonly access: string;
  /** The name under which the endpoint is exported. */
  readonly name: string;
  readonly endpoint: Endpoint;
  readonly module: LoadedModule;
  readonly file: string;
}

export function routesOf(module: LoadedModule): Route[] {
  const { routePrefix = `/api/${module.name}`, viewPrefix = `/${module.name}` } = module.definition;
  return module.endpoints.flatMap(({ name, endpoint, file }) => {
    const [method = '', ownPath = ''] = String(endpoint.route).split(' ');
    const prefix = endpoint.prefix ?? (endpoint.kind === 'api' ? routePrefix : viewPrefix);
    const path = (prefix.replace(/\/$/, '') + ownPath).replace(/(?<=.)\/$/, '');
    return [endpoint.version].flat().map((version) => ({
      method,
      path: version ? path.replace(/^(\/api(?=\/|$))?/, `$1/v${version}`) : path,
      version,
      gate: endpoint,
      access: accessOf(endpoint),
      name,
      endpoint,
      module,
      file,
    }));
  });
}

export function accessOf(gate: Gate): string {
  return gate.permission ?? (gate.public ? 'anyone' : 'signed in');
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
