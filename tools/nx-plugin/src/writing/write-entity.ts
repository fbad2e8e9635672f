import { join } from 'node:path';
import { renderNames, VITE_CONFIG } from '@mortise/cli';
import { decodeText } from '@mortise/core/tooling';
import { migrationFileName } from '@mortise/db/tooling';
import { type Tree, visitNotIgnoredFiles, writeJson } from '@nx/devkit';
import type { Entity } from '../describe/entity.ts';
import { addImports, addPermissions, addToModule, appendText } from './edit-source.ts';
import { messagesOf } from './messages.ts';
import { migrationSource } from './migration.ts';
import { templateData } from './template-data.ts';
import { renderTemplates } from './templates.ts';

/** Writes an entity's own files, and adds it to those that its module shares. */
export function writeEntity(tree: Tree, entity: Entity): void {
  const root = `modules/${entity.module}`;
  const data = templateData(entity);
  renderTemplates(tree, 'entity', root, data);
  writeMigration(tree, `${root}/src/migrations`, entity);
  if (entity.hasPages) {
    renderTemplates(tree, 'entity-ui', root, data);
    if (!tree.exists(`${root}/vite.config.ts`)) tree.write(`${root}/vite.config.ts`, VITE_CONFIG);
  }
  if (!entity.isFirst) {
    const contracts = `${root}/src/contracts.ts`;
    addPermissions(tree, contracts, Object.values(entity.actions));
    appendText(tree, contracts, `export * from './${entity.filePrefix}contracts.ts';\n`);
  }
  addErrorClass(tree, root, entity);
  register(tree, `${root}/src/module.ts`, entity);
  addMessages(tree, `${root}/src/locales/en.json`, entity);
  writeNames(tree, `${root}/src`, entity.module);
}

/** The file's name sorts after every existing one, so it overwrites none. */
function writeMigration(tree: Tree, folder: string, entity: Entity): void {
  const name = migrationFileName(join(tree.root, folder), `create ${entity.file}`);
  tree.write(`${folder}/${name}`, migrationSource(entity));
}

function addErrorClass(tree: Tree, root: string, entity: Entity): void {
  const file = `${root}/src/errors.ts`;
  addImports(tree, file, { '@mortise/core': ['NotFoundError'] });
  const existingCode = tree.read(file, 'utf8');
  renderTemplates(tree, 'errors', root, { ...entity, existingCode }, { overwrite: true });
}

function register(
  tree: Tree,
  moduleFile: string,
  { One, Contract, file, keyPrefix, viewPath, hasPages, actions }: Entity,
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
    `{ section: 'appSidebar', label: '${keyPrefix}.title', href: '${viewPath}', icon: 'list', permission: can.${actions.view} }`,
  );
}

function addMessages(tree: Tree, file: string, entity: Entity): void {
  const existing = JSON.parse(decodeText(tree.read(file) ?? Buffer.from('{}')));
  const group = entity.keyPrefix.slice(entity.module.length + 1);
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
