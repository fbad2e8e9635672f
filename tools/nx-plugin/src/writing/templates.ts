import { join, normalize } from 'node:path';
import { generateFiles, OverwriteStrategy, type Tree } from '@nx/devkit';

const TEMPLATES = join(import.meta.dirname, '../templates');

/** A folder of `templates/`. Each mirrors the layout of a module. */
type Template = 'module' | 'entity' | 'entity-ui' | 'child-ui' | 'errors' | 'endpoint' | 'feature';

/**
 * Renders a folder of EJS templates into the module at `root`. They print with `<%- %>`, because
 * `<%= %>` escapes HTML. Their output need not be tidy, since Biome formats it afterwards.
 */
export function renderTemplates(
  tree: Tree,
  template: Template,
  root: string,
  data: object,
  { overwrite = false } = {},
): void {
  try {
    generateFiles(
      tree,
      join(TEMPLATES, template),
      root,
      { ...data, json: JSON.stringify },
      { overwriteStrategy: OverwriteStrategy[overwrite ? 'Overwrite' : 'ThrowIfExisting'] },
    );
  } catch (error) {
    // Nx's own message names no fix.
    const path = /^Generated file already exists.*?\((.+)\)$/.exec((error as Error).message)?.[1];
    if (!path) throw error;
    throw new Error(`${normalize(path)} exists already. Choose another name.`);
  }
}
