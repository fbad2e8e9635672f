import type { Tree } from '@nx/devkit';
import type { Entity } from '../../describe/entity.ts';
import { completeComponent } from '../declare-used.ts';
import { addImports, declaredNames } from '../edit-source.ts';
import { filesOf } from '../entity-files.ts';
import { asOneElement, type Fragments } from '../fragments.ts';
import type { HandEdits } from '../hand-edits.ts';
import { type Node, type SourceFile, withoutParentheses } from '../source-file.ts';
import { componentOf, listIn, requireProp, resultOf } from './components.ts';

export function addToForms(
  tree: Tree,
  edits: HandEdits,
  entity: Entity,
  fragments: Fragments,
): void {
  const { formFields, components, blanks, labels } = fragments;
  const { form, create, edit } = filesOf(entity);
  const { one, One, filePrefix } = entity;
  // A picker shows the labels of the record that is being edited.
  const needsRecord = labels.length > 0;

  edits.attempt(form, formFields, (file) => {
    addBeside(file, resultOf(file), formFields);
    addTypedComponents(file, components);
    if (needsRecord && componentOf(file).params.length === 0) {
      const { id, start } = componentOf(file);
      file.insert(
        file.text.indexOf('(', id?.end ?? start) + 1,
        `{ ${one} }: Partial<PageProps<typeof edit>>`,
      );
      addImports(tree, form, {
        '@mortise/core/contracts': ['type PageProps'],
        [`../endpoints/${filePrefix}views.ts`]: ['type edit'],
      });
    }
    if (needsRecord) requireProp(file, one);
    completeComponent(tree, form, components);
  });

  edits.attempt(create, blanks, (file) => addBlanks(file, blanks));

  edits.attempt(edit, needsRecord ? [`<${One}Fields ${one}={${one}} />`] : [], (file) => {
    requireProp(file, one);
    const element = file.element(`${One}Fields`);
    if (!file.attribute(element, one))
      file.insert(element.openingElement.name.end, ` ${one}={${one}}`);
  });
}

export function addToChildTable(
  tree: Tree,
  edits: HandEdits,
  entity: Entity,
  fragments: Fragments,
): void {
  const { childColumns, formFields, components, blanks, labels, attachments } = fragments;
  if (attachments.length > 0)
    edits.note(
      `${entity.title} have no page of their own. Where their files should show, add:`,
      attachments,
    );
  edits.attempt(filesOf(entity).childTable, [...childColumns, ...blanks, ...formFields], (file) => {
    file.append(listIn(file, 'ChildTable', 'columns'), childColumns);
    addBlanks(file, blanks);
    if (formFields.length > 0)
      addToRowForm(file, entity, formFields, { needsRecord: labels.length > 0 });
    addTypedComponents(file, components);
    completeComponent(tree, file.path, components);
  });
}

/** The children of a `ChildTable` are its fields, or a function of the row that returns them. */
function addToRowForm(
  file: SourceFile,
  { one }: Entity,
  fields: readonly string[],
  { needsRecord }: { needsRecord: boolean },
): void {
  const table = file.element('ChildTable');
  const children = table.children.filter((child) => file.codeOf(child).trim());
  const [first] = children;
  const render = first?.type === 'JSXExpressionContainer' ? first.expression : undefined;
  if (render?.type === 'ArrowFunctionExpression') {
    if (needsRecord && file.codeOf(render.params[0] ?? render) !== one)
      throw file.lacks(`the parameter ${one}`);
    addBeside(file, withoutParentheses(render.body), fields);
  } else if (needsRecord && table.closingElement) {
    const form = asOneElement([...children.map((child) => file.codeOf(child)), ...fields]);
    file.replace(
      { start: table.openingElement.end, end: table.closingElement.start },
      `{(${one}) => ${form}}`,
    );
  } else {
    file.appendChildren(table, fields.join('\n'));
  }
}

function addBeside(file: SourceFile, form: Node, fields: readonly string[]): void {
  if (form.type === 'JSXFragment') file.appendChildren(form, fields.join('\n'));
  else
    file.replace(
      form,
      asOneElement([file.codeOf(file.as(form, 'JSXElement', 'plain fields')), ...fields]),
    );
}

function addBlanks(file: SourceFile, blanks: readonly string[]): void {
  file.append(
    file.as(file.variable('BLANK').init, 'ObjectExpression', 'a plain object as BLANK'),
    blanks,
  );
}

/** Takes the components from the file's `formFor`, if it has one. */
function addTypedComponents(file: SourceFile, components: readonly string[]): void {
  const typed = file
    .all('VariableDeclarator')
    .find(({ init }) => init && file.calls('formFor', init).length > 0);
  const declared = declaredNames(file);
  if (typed?.id.type === 'ObjectPattern')
    file.append(
      typed.id,
      components.filter((name) => !declared.has(name)),
    );
}
