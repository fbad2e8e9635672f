import { renderNames, VITE_CONFIG } from '@mortise/cli';
import { decodeText } from '@mortise/core/tooling';
import { type Tree, visitNotIgnoredFiles, writeJson } from '@nx/devkit';
import type { Entity } from '../describe/entity.ts';
import { labelsOf } from '../describe/labels.ts';
import { addChoices } from './add-choices.ts';
import { completeComponent, completeContracts, completeModel } from './declare-used.ts';
import { addImports, addPermissions, addToModule, appendText } from './edit-source.ts';
import { filesOf } from './entity-files.ts';
import { HandEdits } from './hand-edits.ts';
import { linkTargets, publishEntity } from './link-targets.ts';
import { messagesOf } from './messages.ts';
import { writeFirstMigration } from './migration.ts';
import { showChild } from './show-child.ts';
import { templateData } from './template-data.ts';
import { renderTemplates } from './templates.ts';

/** Writes an entity and the `missing` ones that it links to, whose tables have to be created first. */
export function writeEntities(tree: Tree, entity: Entity, missing: readonly Entity[]): void {
  const edits = new HandEdits(tree);
  for (const each of [...missing, entity]) writeFirstMigration(tree, each);
  for (const each of [entity, ...missing]) writeEntity(tree, edits, each);
  edits.report();
}

/** Writes an entity's own files but for its migration, and adds it to those that its module shares. */
export function writeEntity(tree: Tree, edits: HandEdits, entity: Entity): void {
  const root = `modules/${entity.module}`;
  writeOwnFiles(tree, edits, root, entity);
  addToContracts(tree, `${root}/src/contracts.ts`, entity);
  linkTargets(tree, edits, entity, entity.fields);
  if (entity.parent?.showsChild) showChild(tree, edits, entity, entity.parent);
  addErrorClass(tree, root, entity);
  register(tree, `${root}/src/module.ts`, entity);
  addMessages(tree, filesOf(entity).messages, entity);
  writeNames(tree, `${root}/src`, entity.module);
}

function writeOwnFiles(tree: Tree, edits: HandEdits, root: string, entity: Entity): void {
  const data = templateData(entity);
  const files = filesOf(entity);
  renderTemplates(tree, 'entity', root, data);
  completeModel(tree, files.model, entity, entity.fields);
  completeContracts(tree, files.contracts);
  if (data.labels.length > 0) addChoices(tree, edits, entity);
  if (entity.hasPages) {
    renderTemplates(tree, 'entity-ui', root, data);
    for (const path of [files.form, files.browse, files.show]) completeComponent(tree, path);
    if (!tree.exists(`${root}/vite.config.ts`)) tree.write(`${root}/vite.config.ts`, VITE_CONFIG);
  }
  if (entity.parent?.showsChild) {
    renderTemplates(tree, 'child-ui', root, data);
    completeComponent(tree, files.childTable);
  }
}

function addToContracts(tree: Tree, path: string, entity: Entity): void {
  const { module, actions, One, fullName, fields, hasPages, viewPath } = entity;
  addPermissions(tree, path, [...Object.values(actions), ...(entity.owner ? ['manageAll'] : [])]);
  if (!entity.isFirst)
    appendText(tree, path, `export * from './${entity.filePrefix}contracts.ts';\n`);
  const link = hasPages ? `${viewPath}/:id` : undefined;
  const place = { module, action: actions.view, exportName: `${One}Entity` };
  publishEntity(tree, place, { name: fullName, ...labelsOf(fields), link });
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
  { One, Contract, list, file, keyPrefix, viewPath, hasPages, actions }: Entity,
): void {
  addImports(tree, moduleFile, {
    '@mortise/core': ['Events', 'provide'],
    './contracts.ts': ['can', `${One}Created`, Contract],
    [`./${file}-list.ts`]: [list],
    [`./${file}-service.ts`]: [`${One}Service`],
  });
  addToModule(
    tree,
    moduleFile,
    'provides',
    `provide(${Contract}, { events: Events }, ({ events }) => new ${One}Service(events))`,
  );
  addToModule(tree, moduleFile, 'lists', list);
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
