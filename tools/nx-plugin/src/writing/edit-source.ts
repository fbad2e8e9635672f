import type { Tree } from '@nx/devkit';
import { SourceFile } from './source-file.ts';

/** Names by their source. A type is written as `type Name`. */
export type Imports = Record<string, readonly string[]>;

/** Adds items to the list under `property` of `defineModule({ … })`, creating it if needed. */
export function addToModule(tree: Tree, path: string, property: string, item: string): void {
  const file = new SourceFile(tree, path);
  file.appendToList(file.argument(file.call('defineModule')), property, [item]);
}

/** Adds those that are not there yet. */
export function addPermissions(tree: Tree, path: string, actions: readonly string[]): void {
  const file = new SourceFile(tree, path);
  const [, given] = file.call('definePermissions').arguments;
  const list = file.as(given, 'ArrayExpression', 'a plain list in definePermissions(…)');
  const known = file.all('Literal', list).map(({ value }) => value);
  const missing = actions.filter((action) => !known.includes(action));
  file.append(list, missing.map(literal));
}

/** Imports those of the names that the file does not declare. Biome merges and sorts the lines. */
export function addImports(tree: Tree, path: string, imports: Imports): void {
  const file = new SourceFile(tree, path);
  const known = declaredNames(file);
  const lines = Object.entries(imports).flatMap(([source, names]) => {
    const missing = [...new Set(names)].filter((name) => !known.has(withoutType(name)));
    return missing.length > 0 ? `import { ${missing.join(', ')} } from '${source}';\n` : [];
  });
  // A comment at the top stays there.
  const [first] = file.all('ImportDeclaration');
  if (lines.length > 0)
    file.insert(
      first?.end ?? 0,
      `${first ? '\n' : ''}${lines.join('').trim()}${first ? '' : '\n'}`,
    );
}

/** Imports those of the names that the file uses. */
export function importUsed(tree: Tree, path: string, candidates: Imports): void {
  const used = usedNames(new SourceFile(tree, path));
  const entries = Object.entries(candidates).map(([source, names]) => [
    source,
    names.filter((name) => used.has(withoutType(name))),
  ]);
  addImports(tree, path, Object.fromEntries(entries));
}

export function appendText(tree: Tree, path: string, text: string): void {
  tree.write(path, `${tree.read(path, 'utf8') ?? ''}\n${text}`);
}

/** A value as source code. Biome chooses the quotes. */
export function literal(value: unknown): string {
  return JSON.stringify(value);
}

export function usedNames(file: SourceFile): Set<string> {
  const { program } = file;
  const keys = new Set<unknown>([
    ...file.all('Property', program).flatMap(({ key, shorthand }) => (shorthand ? [] : key)),
    ...file.all('MemberExpression', program).map(({ property }) => property),
    ...file.all('JSXAttribute', program).map(({ name }) => name),
  ]);
  const identifiers = [...file.all('Identifier', program), ...file.all('JSXIdentifier', program)];
  return new Set(identifiers.filter((node) => !keys.has(node)).map(({ name }) => name));
}

export function declaredNames(file: SourceFile): Set<string> {
  const { program } = file;
  const declarations = [
    ...file
      .all('ImportDeclaration', program)
      .flatMap(({ specifiers }) => specifiers.map(({ local }) => local)),
    ...(['VariableDeclarator', 'ClassDeclaration', 'FunctionDeclaration'] as const).flatMap(
      (type) => file.all(type, program).flatMap(({ id }) => id ?? []),
    ),
  ];
  return new Set(
    declarations.flatMap((node) => file.all('Identifier', node).map(({ name }) => name)),
  );
}

function withoutType(name: string): string {
  return name.replace(/^type /, '');
}
