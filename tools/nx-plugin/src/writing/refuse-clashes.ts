import { Workspace } from '@mortise/cli';
import { routesOf } from '@mortise/core/tooling';
import type { Tree } from '@nx/devkit';
import type { EntityNames } from '../describe/entity.ts';

/** Refuses routes, written as `GET /api/orders/:id`, that some module handles already. */
export async function refuseTakenRoutes(tree: Tree, wanted: readonly string[]): Promise<void> {
  const shape = (route: string) => route.replace(/:\w+/g, ':').toLowerCase();
  const modules = await new Workspace(tree.root).modules();
  for (const { method, path, module } of modules.flatMap(routesOf)) {
    if (!wanted.some((route) => shape(route) === shape(`${method} ${path}`))) continue;
    throw new Error(
      `The module ${module.name} handles ${method} ${path} already. Choose another name.`,
    );
  }
}

export function routesFor({ apiPath, viewPath }: EntityNames): string[] {
  const own = [apiPath, viewPath].flatMap((base) => [
    `GET ${base}`,
    `POST ${base}`,
    `GET ${base}/:id`,
    `DELETE ${base}/:id`,
  ]);
  return [...own, `GET ${apiPath}/choices/:relation`];
}
