import { Workspace } from '@mortise/cli';
import { type GeneratorCallback, logger, readJson, type Tree } from '@nx/devkit';
import { describeEntity } from '../describe/describe-entity.ts';
import { entityNames, parseMixins, parseName, pluralOf } from '../describe/entity.ts';
import { refuseTakenRoutes, routesFor } from '../writing/refuse-clashes.ts';
import { renderTemplates } from '../writing/templates.ts';
import {
  addHostDependency,
  formatChanges,
  HOST_PACKAGE,
  linkPackage,
  rangeOnHost,
} from '../writing/workspace-files.ts';
import { writeEntities } from '../writing/write-entity.ts';

export interface ModuleOptions {
  readonly name: string;
  readonly fields?: string;
  readonly mixins?: string;
  readonly owner?: string;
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
  const hasPages = options.ui !== false;
  const { entity, missing } = await describeEntity(
    {
      workspace: new Workspace(tree.root),
      entity: { ...names, hasPages, mixins: parseMixins(options.mixins) },
    },
    options,
  );
  await refuseTakenRoutes(tree, [entity, ...missing].flatMap(routesFor));

  const rangeOf = (dependency: string) => rangeOnHost(tree, dependency);
  const data = { ...entity, packageName, version: VERSION, rangeOf };
  renderTemplates(tree, 'module', root, data, { overwrite: true });
  writeEntities(tree, entity, missing);
  addHostDependency(tree, packageName, `^${VERSION}`);
  formatChanges(tree);
  return () => {
    linkPackage(tree.root, packageName, root);
    const paths = hasPages ? `${entity.viewPath} and ${entity.apiPath}` : entity.apiPath;
    logger.info(`Added ${name} to the host, at ${paths}.`);
  };
}
