import type { Tree } from '@nx/devkit';
import type { Entity, Parent } from '../describe/entity.ts';
import { completeComponent } from './declare-used.ts';
import { addImports } from './edit-source.ts';
import { filesOf } from './entity-files.ts';
import type { HandEdits } from './hand-edits.ts';
import { type NodeOf, type SourceFile, withoutParentheses } from './source-file.ts';

/** Gives the parent's detail page its children, as a prop and as a table. */
export function showChild(tree: Tree, edits: HandEdits, child: Entity, parent: Parent): void {
  const { module, One, Contract, many, actions } = child;
  const { views, show } = filesOf(parent.names);

  const prop = `${many}: z.array(${One}Out)`;
  const value = `${many}: async () => access.can(can.${actions.view}) ? ${many}.listOf(params.id) : []`;
  edits.attempt(views, [prop, value], (file) => {
    const options = () => file.argument(file.call('view', file.variable('show')));
    const part = (name: string) => file.property(options(), name);
    const handle = () =>
      file.as(part('handle'), 'ArrowFunctionExpression', 'an arrow function as the handle of show');
    const result = withoutParentheses(handle().body);
    file.append(file.as(result, 'ObjectExpression', 'a handle of show that is one object'), [
      value,
    ]);
    const input = file.as(
      handle().params[0],
      'ObjectPattern',
      'a handle of show that destructures its input',
    );
    file.append(input, missingIn(file, input, ['params', 'access', many]));
    file.append(file.as(part('props'), 'ObjectExpression', 'plain props in show'), [prop]);
    addUses(file, options(), ['access: Access', `${many}: ${Contract}`]);
    addImports(tree, views, {
      '@mortise/core': ['Access'],
      zod: ['z'],
      '../contracts.ts': ['can', `${One}Out`, Contract],
    });
  });

  const table = `{can('${module}.${actions.view}') && <${One}Table ${parent.names.one}={${parent.names.one}} ${many}={${many}} />}`;
  edits.attempt(show, [table], (file) => {
    file.appendChildren(file.element('DetailPage'), table);
    const page = file.only(file.all('ExportDefaultDeclaration'), 'default export').declaration;
    const [props] = file.as(page, 'FunctionDeclaration', 'a function as its default export').params;
    file.append(file.as(props, 'ObjectPattern', 'a page that destructures its props'), [many]);
    const source = `${parent.names.isFirst ? '..' : '../..'}/components/${child.file}-table.tsx`;
    addImports(tree, show, { [source]: [`${One}Table`] });
    completeComponent(tree, show);
  });
}

function addUses(file: SourceFile, options: NodeOf<'ObjectExpression'>, services: string[]): void {
  const uses = file.property(options, 'uses');
  if (uses?.type === 'ObjectExpression') file.append(uses, missingIn(file, uses, services));
  else if (uses && file.codeOf(uses) === 'uses')
    file.replace(uses, `uses: { ...uses, ${services.join(', ')} }`);
  else throw file.lacks('plain uses in show');
}

function missingIn(
  file: SourceFile,
  { properties }: NodeOf<'ObjectExpression' | 'ObjectPattern'>,
  wanted: readonly string[],
): string[] {
  const present = properties.map((property) => file.codeOf(property));
  return wanted.filter((code) => !present.includes(code));
}
