import { dirname } from 'node:path';
import { decodeText } from '@mortise/core/tooling';
import { type Tree, writeJson } from '@nx/devkit';
import type { Entity } from '../../describe/entity.ts';
import { completeComponent } from '../declare-used.ts';
import { filesOf } from '../entity-files.ts';
import { type Fragments, fragmentsOf } from '../fragments.ts';
import type { HandEdits } from '../hand-edits.ts';
import { fieldMessages } from '../messages.ts';
import { listIn, requireProp, resultOf } from './components.ts';
import { addToChildTable, addToForms } from './forms.ts';

/** Returns whether the entity has pages, or a table on its parent's. */
export function addToPages(tree: Tree, edits: HandEdits, entity: Entity): boolean {
  const files = filesOf(entity);
  const fragments = fragmentsOf(entity, entity.fields);
  if ([files.browse, files.form, files.edit].some((path) => tree.exists(path))) {
    addToTable(tree, edits, entity, fragments);
    addToDetails(tree, edits, entity, fragments);
    addToForms(tree, edits, entity, fragments);
    return true;
  }
  if (!tree.exists(files.childTable)) return false;
  addToChildTable(tree, edits, entity, fragments);
  return true;
}

function addToTable(
  tree: Tree,
  edits: HandEdits,
  entity: Entity,
  { tableColumns }: Fragments,
): void {
  edits.attempt(filesOf(entity).browse, tableColumns, (file) => {
    // That one takes its columns from the list.
    if (file.elements('ListTable').length > 0) return;
    file.append(listIn(file, 'DataTable', 'columns'), tableColumns);
    completeComponent(tree, file.path);
  });
}

function addToDetails(
  tree: Tree,
  edits: HandEdits,
  entity: Entity,
  { details, attachments }: Fragments,
): void {
  const { show, edit } = filesOf(entity);
  if (!tree.exists(show)) {
    // Without a detail page, the files are below the form.
    edits.attempt(edit, attachments, (file) => {
      requireProp(file, entity.one);
      file.appendChildren(
        file.as(resultOf(file), 'JSXFragment', 'a page that returns a fragment'),
        attachments.join('\n'),
      );
      completeComponent(tree, edit);
    });
    return;
  }
  edits.attempt(show, [...details, ...attachments], (file) => {
    requireProp(file, entity.one);
    file.append(listIn(file, 'DetailPage', 'items'), details);
    if (attachments.length > 0)
      file.appendChildren(file.element('DetailPage'), attachments.join('\n'));
    const sequence = entity.fields.find(({ type }) => type === 'sequence');
    const title = file.attribute(file.element('DetailPage'), 'title');
    if (sequence && title && title.type !== 'TemplateLiteral')
      file.replace(title, `\`#\${${entity.one}.${sequence.name}} \${${file.codeOf(title)}}\``);
    completeComponent(tree, show);
  });
}

export function addMessages(tree: Tree, edits: HandEdits, entity: Entity): void {
  const { messages: path } = filesOf(entity);
  const messages = JSON.parse(decodeText(tree.read(path) ?? Buffer.from('{}')));
  const group = entity.keyPrefix.slice(entity.module.length + 1);
  if (group) messages[group] ??= {};
  const own = group ? messages[group] : messages;
  for (const [key, added] of Object.entries(fieldMessages(entity.fields)))
    own[key] = { ...own[key], ...added };
  writeJson(tree, path, messages);
  const others = tree.children(dirname(path)).filter((name) => name !== 'en.json');
  if (others.length > 0) edits.note(`Translate the new labels of ${path} in ${others.join(', ')}.`);
}
