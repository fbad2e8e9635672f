import { type GeneratorCallback, logger, readJson, type Tree } from '@nx/devkit';
import { entityNames, parseMixins, parseName, pluralOf } from '../describe/entity.ts';
import { parseFields } from '../describe/fields.ts';
import { resolveReferences } from '../describe/references.ts';
import { refuseTakenRoutes, routesFor } from '../writing/refuse-clashes.ts';
import { renderTemplates } from '../writing/templates.ts';
import {
  addHostDependency,
  formatChanges,
  HOST_PACKAGE,
  linkPackage,
  rangeOnHost,
} from '../writing/workspace-files.ts';
import { writeEntity } from '../writing/write-entity.ts';

export interface ModuleOptions {
  readonly name: string;
  readonly fields?: string;
  readonly mixins?: string;
  readonly ui?: boolean;
}

const VERSION = '0.1.0';

export default async function generateModule(
  tree: Tree,
  options: ModuleOptions,
): Promise<GeneratorCallback> {
  const name = pluralOf(parseName(options.name, 'a module'));
  const host = readJson(tree, HOST_PACKAGE);
  const root = `modules/${name}`;
  const packageName = host.name.replace(/[^/]+$/, name);
  if (name.startsWith('pg-'))
    throw new Error('PostgreSQL reserves names that start with "pg". Choose another.');
  if (
    tree.exists(`${root}/package.json`) ||
    host.dependencies[packageName] ||
    host.dependencies[`@mortise/${name}`] ||
    ['libs', 'tools', 'apps'].some((folder) => tree.exists(`${folder}/${name}`))
  ) {
    throw new Error(
      `"${name}" exists already. Choose another name, or add to it with "nx generate entity".`,
    );
  }
  const names = entityNames(name, name, { isFirst: true });
  const fields = parseFields(options.fields);
  const hasPages = options.ui !== false;
  const entity = {
    ...names,
    fields,
    hasPages,
    mixins: parseMixins(options.mixins),
    references: resolveReferences(tree, names, fields, []),
  };
  await refuseTakenRoutes(tree, routesFor(entity));

  const rangeOf = (dependency: string) => rangeOnHost(tree, dependency);
  const data = { ...entity, packageName, version: VERSION, rangeOf };
  renderTemplates(tree, 'module', root, data, { overwrite: true });
  writeEntity(tree, entity);
  addHostDependency(tree, packageName, `^${VERSION}`);
  formatChanges(tree);
  return () => {
    linkPackage(tree.root, packageName, root);
    const paths = hasPages ? `${entity.viewPath} and ${entity.apiPath}` : entity.apiPath;
    logger.info(`Added ${name} to the host, at ${paths}.`);
  };
}
