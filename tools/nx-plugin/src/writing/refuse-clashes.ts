import { Workspace } from '@mortise/cli';
import { routesOf } from '@mortise/core/tooling';
import type { Tree } from '@nx/devkit';

/** Refuses routes, written as `GET /api/orders/:id`, that some module answers already. */
export async function refuseTakenRoutes(tree: Tree, wanted: readonly string[]): Promise<void> {
  const shape = (route: string) => route.replace(/:\w+/g, ':').toLowerCase();
  for (const { method, path, module } of (await new Workspace(tree.root).modules()).flatMap(
    routesOf,
  )) {
    if (!wanted.some((route) => shape(route) === shape(`${method} ${path}`))) continue;
    throw new Error(
      `The module ${module.name} answers ${method} ${path} already. Choose another name.`,
    );
  }
}

export function routesFor({ api, path }: { api: string; path: string }): string[] {
  return [api, path].flatMap((base) => [
    `GET ${base}`,
    `POST ${base}`,
    `GET ${base}/:id`,
    `DELETE ${base}/:id`,
  ]);
}
