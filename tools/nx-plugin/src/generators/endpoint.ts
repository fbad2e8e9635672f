import type { Tree } from '@nx/devkit';
import { type EndpointOptions, prepareEndpoint } from '../writing/prepare-endpoint.ts';
import { renderTemplates } from '../writing/templates.ts';
import { formatChanges } from '../writing/workspace-files.ts';

export default async function generateEndpoint(
  tree: Tree,
  options: EndpointOptions,
): Promise<void> {
  const endpoint = await prepareEndpoint(tree, options, 'GET');
  renderTemplates(tree, 'endpoint', endpoint.root, endpoint);
  formatChanges(tree);
}
