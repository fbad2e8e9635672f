import { type Node, type NodeOf, type SourceFile, withoutParentheses } from '../source-file.ts';

export function listIn(
  file: SourceFile,
  element: string,
  attribute: string,
): NodeOf<'ArrayExpression'> {
  return file.as(
    file.attribute(file.element(element), attribute),
    'ArrayExpression',
    `a plain list as the ${attribute} of <${element}>`,
  );
}

/** The one function that the file exports. */
export function componentOf(file: SourceFile) {
  const exported = file.program.body.flatMap((each) =>
    'declaration' in each && each.declaration?.type === 'FunctionDeclaration'
      ? each.declaration
      : [],
  );
  return file.only(exported, 'exported function');
}

export function resultOf(file: SourceFile): Node {
  const returns = (componentOf(file).body?.body ?? []).filter(
    (each) => each.type === 'ReturnStatement',
  );
  const { argument } = file.only(returns, 'return statement');
  if (!argument) throw file.lacks('a result');
  return withoutParentheses(argument);
}

export function requireProp(file: SourceFile, name: string): void {
  const [props] = componentOf(file).params;
  const names =
    props?.type === 'ObjectPattern' ? props.properties.map((each) => file.codeOf(each)) : [];
  if (!names.includes(name)) throw file.lacks(`the prop ${name}`);
}
