import type { Tree } from '@nx/devkit';
import { type EndpointOptions, prepareEndpoint } from '../writing/prepare-endpoint.ts';
import { createFiles, formatChanges } from '../writing/workspace-files.ts';

export default async function generateEndpoint(
  tree: Tree,
  options: EndpointOptions,
): Promise<void> {
  const { root, name, identifier, route, params, action } = await prepareEndpoint(
    tree,
    options,
    'GET',
  );
  createFiles(tree, `${root}/src/endpoints`, {
    [`${name}.ts`]: `import { endpoint } from '@mortise/core';
import { z } from 'zod';
import { can } from '../contracts.ts';

export const ${identifier} = endpoint({
  route: '${route}',
  permission: can.${action},
  returns: z.object({ ${params.map((param) => `${param}: z.string()`).join(', ') || 'userId: z.string()'} }),
  handle: ${params.length > 0 ? '({ params }) => params' : '({ user }) => ({ userId: user.id })'},
});
`,
  });
  formatChanges(tree);
}
