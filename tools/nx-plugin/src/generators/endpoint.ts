import { Workspace } from '@mortise/cli';
import type { Tree } from '@nx/devkit';
import { camelCase } from 'change-case';
import { wordsOf } from '../describe/entity.ts';
import { addPermissions } from '../writing/edit-source.ts';
import { refuseTakenRoutes } from '../writing/refuse-clashes.ts';
import { createFiles, existingModule, formatChanges } from '../writing/workspace-files.ts';

interface EndpointOptions {
  readonly module: string;
  readonly name: string;
  readonly route?: string;
  readonly permission?: string;
}

export default async function generateEndpoint(
  tree: Tree,
  options: EndpointOptions,
): Promise<void> {
  const module = existingModule(tree, options.module);
  const name = wordsOf(options.name, 'an endpoint');
  const [, verb, path] =
    /^(get|post|put|patch|delete)\s+((?:\/(?::[a-z]\w*|[\w.~-]+))+)$/i.exec(
      options.route?.trim() ?? `GET /${name}`,
    ) ?? [];
  if (!verb || !path)
    throw new Error(`"${options.route}" is not a route. Write it like "POST /:id/send".`);
  const route = `${verb.toUpperCase()} ${path}`;
  const { routePrefix = `/api/${module}`, permissions = {} } = (
    await new Workspace(tree.root).module(module)
  ).definition;
  await refuseTakenRoutes(tree, [route.replace(' ', ` ${routePrefix}`)]);

  const identifier = (words: string) => camelCase(words, { mergeAmbiguousCharacters: true });
  const action = identifier(
    wordsOf(options.permission?.replace(`${module}.`, '') ?? name, 'a permission'),
  );
  if (!Object.hasOwn(permissions, action))
    addPermissions(tree, `modules/${module}/src/contracts.ts`, [action]);
  const params = [...path.matchAll(/:(\w+)/g)].map(([, param]) => `${param}: z.string()`);
  createFiles(tree, `modules/${module}/src/endpoints`, {
    [`${name}.ts`]: `import { endpoint } from '@mortise/core';
import { z } from 'zod';
import { can } from '../contracts.ts';

export const ${identifier(name)}Endpoint = endpoint({
  route: '${route}',
  permission: can.${action},
  returns: z.object({ ${params.join(', ') || 'userId: z.string()'} }),
  handle: ${params.length > 0 ? '({ params }) => params' : '({ user }) => ({ userId: user.id })'},
});
`,
  });
  formatChanges(tree);
}
