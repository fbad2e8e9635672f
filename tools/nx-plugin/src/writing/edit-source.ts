import type { Tree } from '@nx/devkit';
import { type ESTree, parseSync, Visitor } from 'vite';

/** Adds items to the list under `property` of `defineModule({ … })`, creating it if needed. */
export function addToModule(tree: Tree, file: string, property: string, item: string): void {
  const [definition] = findCall(tree, file, 'defineModule').arguments;
  if (definition?.type !== 'ObjectExpression')
    throw new Error(`${file} has to call defineModule({ … }).`);
  const list = definition.properties.find(
    (each) =>
      each.type === 'Property' && each.key.type === 'Identifier' && each.key.name === property,
  );
  if (!list) append(tree, file, definition, definition.properties, `${property}: [${item}]`);
  else if (list.type === 'Property' && list.value.type === 'ArrayExpression')
    append(tree, file, list.value, list.value.elements, item);
  else throw new Error(`In ${file}, ${property} has to be a plain list.`);
}

export function addPermissions(tree: Tree, file: string, actions: readonly string[]): void {
  const [, list] = findCall(tree, file, 'definePermissions').arguments;
  if (list?.type !== 'ArrayExpression')
    throw new Error(`${file} has to call definePermissions with a plain list.`);
  append(tree, file, list, list.elements, actions.map((action) => `'${action}'`).join(', '));
}

/** Biome merges these into the imports that are there. */
export function addImports(
  tree: Tree,
  file: string,
  imports: Record<string, readonly string[]>,
): void {
  const text = tree.read(file, 'utf8') ?? '';
  const declarations = parseSync(file, text).program.body.filter(
    (node) => node.type === 'ImportDeclaration',
  );
  const known = declarations.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
  const lines = Object.entries(imports).flatMap(([source, names]) => {
    const missing = names.filter((name) => !known.includes(name));
    return missing.length > 0 ? `import { ${missing.join(', ')} } from '${source}';\n` : [];
  });
  tree.write(file, lines.join('') + text);
}

export function appendText(tree: Tree, file: string, text: string): void {
  tree.write(file, `${tree.read(file, 'utf8') ?? ''}\n${text}`);
}

function findCall(tree: Tree, file: string, name: string): ESTree.CallExpression {
  const calls: ESTree.CallExpression[] = [];
  const { program } = parseSync(file, tree.read(file, 'utf8') ?? '');
  new Visitor({ CallExpression: (call) => void calls.push(call) }).visit(program);
  const call = calls.find(({ callee }) => callee.type === 'Identifier' && callee.name === name);
  if (call) return call;
  throw new Error(`${file} has to call ${name}(…).`);
}

function append(
  tree: Tree,
  file: string,
  container: ESTree.Node,
  items: readonly (ESTree.Node | null)[],
  code: string,
): void {
  const text = tree.read(file, 'utf8') ?? '';
  const last = items.at(-1);
  const position = last?.end ?? container.start + 1;
  tree.write(file, `${text.slice(0, position)}${last ? ', ' : ''}${code}${text.slice(position)}`);
}
