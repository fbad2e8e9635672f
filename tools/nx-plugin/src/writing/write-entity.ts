import { join } from 'node:path';
import { renderNames, VITE_CONFIG } from '@mortise/cli';
import { decodeText } from '@mortise/core/tooling';
import { migrationFileName } from '@mortise/db/tooling';
import { type Tree, visitNotIgnoredFiles, writeJson } from '@nx/devkit';
import type { Entity } from '../describe/entity.ts';
import { contractsFile, VERBS } from '../templates/contracts.ts';
import { apiFile, viewsFile } from '../templates/endpoints.ts';
import { migrationFile, modelFile } from '../templates/model.ts';
import { browsePage, createPage, editPage, fieldsFile, messagesOf } from '../templates/pages.ts';
import { errorClass, serviceFile } from '../templates/service.ts';
import { testFile } from '../templates/test.ts';
import { addImports, addPermissions, addToModule, appendText } from './edit-source.ts';
import { createFiles } from './workspace-files.ts';

/** Writes an entity's own files, and adds it to those that its module shares. */
export function writeEntity(tree: Tree, entity: Entity): void {
  const { module, file, files, isFirst, hasPages, below } = entity;
  const root = `modules/${module}`;
  const stem = isFirst ? '' : `${file}-`;
  createFiles(tree, root, {
    [`src/${entity.contractsFile}`]: contractsFile(entity),
    [`src/models/${file}.ts`]: modelFile(entity),
    [`src/migrations/${migrationFileName(join(tree.root, root, 'src/migrations'), `create ${file}`)}`]:
      migrationFile(entity),
    [`src/${file}-service.ts`]: serviceFile(entity),
    [`src/endpoints/${stem}api.ts`]: apiFile(entity),
    [`tests/${files}.test.ts`]: testFile(entity),
    ...(hasPages && {
      [`src/endpoints/${stem}views.ts`]: viewsFile(entity),
      [`src/components/${file}-fields.tsx`]: fieldsFile(entity),
      [`src/pages${below}/browse.tsx`]: browsePage(entity),
      [`src/pages${below}/create.tsx`]: createPage(entity),
      [`src/pages${below}/edit.tsx`]: editPage(entity),
    }),
  });
  if (hasPages && !tree.exists(`${root}/vite.config.ts`))
    tree.write(`${root}/vite.config.ts`, VITE_CONFIG);
  if (!isFirst) {
    addPermissions(tree, `${root}/src/contracts.ts`, VERBS.map(entity.action));
    appendText(tree, `${root}/src/contracts.ts`, `export * from './${entity.contractsFile}';\n`);
  }
  addImports(tree, `${root}/src/errors.ts`, { '@mortise/core': ['NotFoundError'] });
  appendText(tree, `${root}/src/errors.ts`, errorClass(entity));
  register(tree, `${root}/src/module.ts`, entity);
  addMessages(tree, `${root}/src/locales/en.json`, entity);
  writeNames(tree, `${root}/src`, module);
}

function register(
  tree: Tree,
  moduleFile: string,
  { One, Contract, file, keys, path, hasPages, action }: Entity,
): void {
  addImports(tree, moduleFile, {
    '@mortise/core': ['Events', 'provide'],
    './contracts.ts': ['can', `${One}Created`, Contract],
    [`./${file}-service.ts`]: [`${One}Service`],
  });
  addToModule(
    tree,
    moduleFile,
    'provides',
    `provide(${Contract}, { events: Events }, ({ events }) => new ${One}Service(events))`,
  );
  addToModule(tree, moduleFile, 'publishes', `${One}Created`);
  if (!hasPages) return;
  addToModule(
    tree,
    moduleFile,
    'menu',
    `{ section: 'appSidebar', label: '${keys}.title', href: '${path}', icon: 'list', permission: can.${action('view')} }`,
  );
}

function addMessages(tree: Tree, file: string, entity: Entity): void {
  const existing = JSON.parse(decodeText(tree.read(file) ?? Buffer.from('{}')));
  const group = entity.keys.slice(entity.module.length + 1);
  if (group in existing)
    throw new Error(`${file} has a key "${group}" already. Choose another name.`);
  writeJson(
    tree,
    file,
    entity.isFirst ? messagesOf(entity) : { ...existing, [group]: messagesOf(entity) },
  );
}

function writeNames(tree: Tree, source: string, module: string): void {
  const components = (folder: string) => {
    const names: string[] = [];
    visitNotIgnoredFiles(tree, `${source}/${folder}`, (path) =>
      names.push(path.slice(`${source}/${folder}/`.length)),
    );
    return names
      .filter((name) => name.endsWith('.tsx'))
      .sort()
      .map((name) => `${module}/${name.slice(0, -4)}`);
  };
  tree.write(
    `${source}/names.d.ts`,
    renderNames({
      module,
      pages: components('pages'),
      slots: components('slots'),
      hasMessages: true,
      hasPermissions: true,
    }),
  );
}
