import type { Tree } from '@nx/devkit';
import { type ESTree, parseSync } from 'vite';

export type Node = ESTree.Node;
export type NodeOf<Type extends Node['type']> = Node & { type: Type };

/** The code does not have the shape that the generator gave it. */
export class UnexpectedCodeError extends Error {
  readonly expected: string;

  constructor(path: string, expected: string) {
    super(`${path} has to have ${expected}.`);
    this.expected = expected;
  }
}

/** A file of the user's, edited through its syntax tree. An edit outdates the nodes found before it. */
export class SourceFile {
  readonly #tree: Tree;
  readonly path: string;

  constructor(tree: Tree, path: string) {
    this.#tree = tree;
    this.path = path;
  }

  get exists(): boolean {
    return this.#tree.exists(this.path);
  }

  get text(): string {
    return this.#tree.read(this.path, 'utf8') ?? '';
  }

  set text(text: string) {
    this.#tree.write(this.path, text);
  }

  get program(): ESTree.Program {
    const { program, errors } = parseSync(this.path, this.text);
    if (errors.length > 0) throw this.lacks('valid syntax');
    return program;
  }

  all<Type extends Node['type']>(type: Type, within: Node = this.program): NodeOf<Type>[] {
    return [...walk(within)].filter((node): node is NodeOf<Type> => node.type === type);
  }

  /** The only one of the nodes. To choose among several would be a guess. */
  only<Found>(nodes: readonly Found[], what: string): Found {
    const [found, another] = nodes;
    if (found && !another) return found;
    throw this.lacks(another ? `only one ${what}` : what);
  }

  as<Type extends Node['type']>(
    node: Node | null | undefined,
    type: Type,
    what: string,
  ): NodeOf<Type> {
    if (node?.type === type) return node as NodeOf<Type>;
    throw this.lacks(what);
  }

  /** The calls of a callee such as `defineTable` or `app.admin`. */
  calls(callee: string, within?: Node): NodeOf<'CallExpression'>[] {
    return this.all('CallExpression', within).filter((call) => this.codeOf(call.callee) === callee);
  }

  call(callee: string, within?: Node): NodeOf<'CallExpression'> {
    return this.only(this.calls(callee, within), `${callee}(…)`);
  }

  variable(name: string): NodeOf<'VariableDeclarator'> {
    const named = this.all('VariableDeclarator').filter(({ id }) => this.codeOf(id) === name);
    return this.only(named, `const ${name}`);
  }

  /** An object that is written out as an argument. */
  argument(
    { callee, arguments: given }: NodeOf<'CallExpression' | 'NewExpression'>,
    index = 0,
  ): NodeOf<'ObjectExpression'> {
    return this.as(given[index], 'ObjectExpression', `a plain object in ${this.codeOf(callee)}(…)`);
  }

  property(object: NodeOf<'ObjectExpression'>, name: string): Node | undefined {
    const found = object.properties.find(
      (each) => each.type === 'Property' && this.codeOf(each.key) === name,
    );
    return found?.type === 'Property' ? found.value : undefined;
  }

  elements(name: string): NodeOf<'JSXElement'>[] {
    return this.all('JSXElement').filter(
      ({ openingElement }) => this.codeOf(openingElement.name) === name,
    );
  }

  element(name: string): NodeOf<'JSXElement'> {
    return this.only(this.elements(name), `<${name}>`);
  }

  /** The expression in an attribute's braces. */
  attribute({ openingElement }: NodeOf<'JSXElement'>, name: string): Node | undefined {
    const found = openingElement.attributes.find(
      (each) => each.type === 'JSXAttribute' && this.codeOf(each.name) === name,
    );
    const value = found?.type === 'JSXAttribute' ? found.value : undefined;
    return value?.type === 'JSXExpressionContainer' ? value.expression : undefined;
  }

  codeOf({ start, end }: Pick<Node, 'start' | 'end'>): string {
    return this.text.slice(start, end);
  }

  replace({ start, end }: Pick<Node, 'start' | 'end'>, code: string): void {
    this.text = this.text.slice(0, start) + code + this.text.slice(end);
  }

  insert(position: number, code: string): void {
    this.replace({ start: position, end: position }, code);
  }

  /** Adds to the end of an object or a list. A comment stays with the item that it follows. */
  append(
    container: NodeOf<'ObjectExpression' | 'ObjectPattern' | 'ArrayExpression'>,
    items: readonly string[],
  ): void {
    if (items.length === 0) return;
    const last = (
      container.type === 'ArrayExpression' ? container.elements : container.properties
    ).at(-1);
    // A parameter's range includes its type.
    const end =
      (container.type === 'ObjectPattern' && container.typeAnnotation?.start) || container.end;
    const gap = { start: last?.end ?? container.start + 1, end: end - 1 };
    const between = this.codeOf(gap);
    const comma = last && !/^\s*,/.test(between) ? ',' : '';
    this.replace(gap, `${comma}${between}${items.join(', ')}`);
  }

  /** Adds to the list under `name`, and creates it if needed. */
  appendToList(object: NodeOf<'ObjectExpression'>, name: string, items: readonly string[]): void {
    if (items.length === 0) return;
    const list = this.property(object, name);
    if (list) this.append(this.as(list, 'ArrayExpression', `a plain list as ${name}`), items);
    else this.append(object, [`${name}: [${items.join(', ')}]`]);
  }

  appendChildren(element: NodeOf<'JSXElement' | 'JSXFragment'>, code: string): void {
    if (element.type === 'JSXFragment') {
      this.insert(element.closingFragment.start, `${code}\n`);
    } else if (element.closingElement) {
      this.insert(element.closingElement.start, `${code}\n`);
    } else {
      const { name, end } = element.openingElement;
      this.replace({ start: end - '/>'.length, end }, `>\n${code}\n</${this.codeOf(name)}>`);
    }
  }

  lacks(what: string): UnexpectedCodeError {
    return new UnexpectedCodeError(this.path, what);
  }
}

export function withoutParentheses(node: Node): Node {
  return node.type === 'ParenthesizedExpression' ? node.expression : node;
}

function* walk(value: unknown): Generator<Node> {
  if (typeof value !== 'object' || value === null) return;
  if ('type' in value) yield value as Node;
  for (const [key, child] of Object.entries(value)) {
    if (key !== 'parent') yield* walk(child);
  }
}
