import { type GeneratorCallback, logger, readJson, type Tree, writeJson } from '@nx/devkit';
import { parseMixins, pluralOf, spell, wordsOf } from '../describe/entity.ts';
import { parseFields } from '../describe/fields.ts';
import { resolveReferences } from '../describe/references.ts';
import { refuseTakenRoutes, routesFor } from '../writing/refuse-clashes.ts';
import {
  formatChanges,
  HOST_PACKAGE,
  rangeOnHost,
  relink,
  setHostDependency,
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
  const name = pluralOf(wordsOf(options.name, 'a module'));
  const host = readJson(tree, HOST_PACKAGE);
  const [root, packageName] = [`modules/${name}`, host.name.replace(/[^/]+$/, name)];
  if (name.startsWith('pg-'))
    throw new Error('PostgreSQL keeps names that start with "pg" for itself. Choose another.');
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
  const [names, fields, hasPages] = [
    spell(name, name, true),
    parseFields(options.fields),
    options.ui !== false,
  ];
  const entity = {
    ...names,
    fields,
    hasPages,
    mixins: parseMixins(options.mixins),
    references: resolveReferences(tree, names, fields, []),
  };
  await refuseTakenRoutes(tree, routesFor(entity));

  const asOnHost = (packages: string[]) =>
    Object.fromEntries(packages.sort().map((each) => [each, rangeOnHost(tree, each)]));
  writeJson(tree, `${root}/package.json`, {
    name: packageName,
    version: VERSION,
    type: 'module',
    exports: { '.': './src/module.ts', './contracts': './src/contracts.ts' },
    mortise: { module: name },
    nx: { name },
    peerDependencies: asOnHost(
      ['@inertiajs/react', '@mortise/core', '@mortise/db', '@mortise/ui', 'react', 'zod'].filter(
        (each) => hasPages || /core|db|zod/.test(each),
      ),
    ),
    devDependencies: asOnHost(['@mortise/testing', ...(hasPages ? ['@mortise/vite'] : [])]),
  });
  tree.write(
    `${root}/src/module.ts`,
    `import { defineModule } from '@mortise/core';

export default defineModule({
  name: '${name}',
  routePrefix: '${entity.api}',${hasPages ? `\n  viewPrefix: '${entity.path}',` : ''}
  permissions: can,
});
`,
  );
  writeEntity(tree, entity);
  setHostDependency(tree, packageName, `^${VERSION}`);
  formatChanges(tree);
  return () => {
    relink(tree.root, packageName, root);
    logger.info(
      `${name} is on the host, at ${hasPages ? `${entity.path} and ` : ''}${entity.api}.`,
    );
  };
}
