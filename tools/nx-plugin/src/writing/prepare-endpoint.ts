import { Workspace } from '@mortise/cli';
import type { Tree } from '@nx/devkit';
import { camelCase } from 'change-case';
import { parseName } from '../describe/entity.ts';
import { addPermissions } from './edit-source.ts';
import { refuseTakenRoutes } from './refuse-clashes.ts';
import { existingModule } from './workspace-files.ts';

export interface EndpointOptions {
  readonly module: string;
  readonly name: string;
  readonly route?: string;
  readonly permission?: string;
}

const ROUTE = /^(get|post|put|patch|delete)\s+(\/|(?:\/(?::[a-z]\w*|[\w.~-]+))+)$/i;
const camel = (words: string): string => camelCase(words, { mergeAmbiguousCharacters: true });

/** Checks the route, derives the names, and adds the permission if it is new. */
export async function prepareEndpoint(
  tree: Tree,
  options: EndpointOptions,
  defaultMethod: string,
  version?: number,
) {
  const module = existingModule(tree, options.module);
  const name = parseName(options.name, 'an endpoint');
  const [, verb, path] = ROUTE.exec(options.route?.trim() ?? `${defaultMethod} /${name}`) ?? [];
  if (!verb || !path)
    throw new Error(`"${options.route}" is not a route. Write it like "POST /:id/send".`);
  const { routePrefix = `/api/${module}`, permissions = {} } = (
    await new Workspace(tree.root).module(module)
  ).definition;
  const prefix = version ? routePrefix.replace(/^(\/api)?/, `$1/v${version}`) : routePrefix;
  await refuseTakenRoutes(tree, [`${verb.toUpperCase()} ${prefix}${path.replace(/\/$/, '')}`]);

  const root = `modules/${module}`;
  const action = camel(
    parseName(options.permission?.replace(`${module}.`, '') ?? name, 'a permission'),
  );
  if (!Object.hasOwn(permissions, action))
    addPermissions(tree, `${root}/src/contracts.ts`, [action]);
  return {
    root,
    name,
    action,
    // One word alone could be a reserved one, and would say little in the API's description.
    identifier: camel(name.includes('-') ? name : `${name}-${module}`),
    route: `${verb.toUpperCase()} ${path}`,
    params: [...path.matchAll(/:(\w+)/g)].map(([, param = '']) => param),
  };
}
