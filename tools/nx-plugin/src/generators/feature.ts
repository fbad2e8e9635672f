import type { Tree } from '@nx/devkit';
import { pascalCase } from 'change-case';
import { type EndpointOptions, prepareEndpoint } from '../writing/prepare-endpoint.ts';
import { createFiles, formatChanges } from '../writing/workspace-files.ts';

export default async function generateFeature(
  tree: Tree,
  options: EndpointOptions & { readonly apiVersion?: number },
): Promise<void> {
  const { apiVersion: version = 1 } = options;
  if (!Number.isInteger(version) || version < 1)
    throw new Error('--api-version takes a whole number from 1.');
  const { root, name, identifier, route, params, action } = await prepareEndpoint(
    tree,
    options,
    'POST',
    version,
  );
  const [kind, source] = route.startsWith('GET') ? ['query', 'query'] : ['command', 'body'];
  const Name = pascalCase(name, { mergeAmbiguousCharacters: true });
  const [Input, Result] = [Name + pascalCase(kind), `${Name}Result`];
  createFiles(tree, `${root}/src/features/v${version}/${name}`, {
    [`${kind}.ts`]: `import { field } from '@mortise/core/contracts';
import { z } from 'zod';

export const ${Input} = z.object({ note: field.string().optional() });
export type ${Input} = z.output<typeof ${Input}>;

export const ${Result} = z.object({ ${params.map((param) => `${param}: z.string(), `).join('')}note: z.string().optional() });
export type ${Result} = z.output<typeof ${Result}>;
`,
    'handler.ts': `import type { ${Input}, ${Result} } from './${kind}.ts';

export async function handle(${params.length > 0 ? `params: { ${params.map((param) => `${param}: string`).join('; ')} }, ` : ''}${kind}: ${Input}): Promise<${Result}> {
  return ${params.length > 0 ? `{ ...params, ...${kind} }` : kind};
}
`,
    'endpoint.ts': `import { endpoint } from '@mortise/core';
import { can } from '../../../contracts.ts';
import { ${Input}, ${Result} } from './${kind}.ts';
import { handle } from './handler.ts';

export const ${identifier} = endpoint({
  route: '${route}',
  version: ${version},
  permission: can.${action},
  ${source}: ${Input},
  returns: ${Result},
  handle: ({ ${params.length > 0 ? 'params, ' : ''}${source} }) => handle(${params.length > 0 ? 'params, ' : ''}${source}),
});
`,
  });
  formatChanges(tree);
}
