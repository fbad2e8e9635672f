import type { Tree } from '@nx/devkit';
import { pascalCase } from 'change-case';
import { type EndpointOptions, prepareEndpoint } from '../writing/prepare-endpoint.ts';
import { renderTemplates } from '../writing/templates.ts';
import { formatChanges } from '../writing/workspace-files.ts';

export default async function generateFeature(
  tree: Tree,
  options: EndpointOptions & { readonly apiVersion?: number },
): Promise<void> {
  const { apiVersion: version = 1 } = options;
  if (!Number.isInteger(version) || version < 1)
    throw new Error('--api-version takes a whole number from 1.');
  const endpoint = await prepareEndpoint(tree, options, 'POST', version);
  const isQuery = endpoint.route.startsWith('GET');
  const Name = pascalCase(endpoint.name, { mergeAmbiguousCharacters: true });
  renderTemplates(tree, 'feature', endpoint.root, {
    ...endpoint,
    version,
    kind: isQuery ? 'query' : 'command',
    source: isQuery ? 'query' : 'body',
    Input: isQuery ? `${Name}Query` : `${Name}Command`,
    Result: `${Name}Result`,
  });
  formatChanges(tree);
}
