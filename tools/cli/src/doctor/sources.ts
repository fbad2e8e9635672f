import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Package, sourceFiles } from '@mortise/core/tooling';
import { type ESTree, parseSync, Visitor } from 'vite';

export interface Source {
  readonly file: string;
  readonly imports: { specifier: string; isType: boolean }[];
  readonly strings: string[];
  /** How its template strings begin. */
  readonly prefixes: string[];
  /** Text that is the first argument of a call, or the value of a property, under that name. */
  readonly named: { name: string; text: string }[];
}

export type Sources = ReadonlyMap<Package, readonly Source[]>;

export function readSources({ directory }: Package): Source[] {
  const source = join(directory, 'src');
  return sourceFiles(source, /\.tsx?$/).map((name) => readSource(join(source, name)));
}

function readSource(file: string): Source {
  const source: Source = { file, imports: [], strings: [], prefixes: [], named: [] };
  const noteImport = (from: ESTree.Node | null, kind?: string) => {
    for (const specifier of textsOf(from))
      source.imports.push({ specifier, isType: kind === 'type' });
  };
  const noteNamed = (name: string, value?: ESTree.Node) =>
    source.named.push(...textsOf(value).map((text) => ({ name, text })));
  const noteCall = ({
    callee,
    arguments: [first],
  }: ESTree.CallExpression | ESTree.NewExpression) => {
    const name = nameOf(callee.type === 'CallExpression' ? callee.callee : callee);
    const properties = first?.type === 'ObjectExpression' ? first.properties : [];
    const key = properties.find(
      (property) => property.type === 'Property' && nameOf(property.key) === 'key',
    );
    noteNamed(`${name}()`, key?.type === 'Property' ? key.value : first);
  };
  new Visitor({
    ImportDeclaration: (node) => noteImport(node.source, node.importKind),
    ExportNamedDeclaration: (node) => noteImport(node.source, node.exportKind),
    ExportAllDeclaration: (node) => noteImport(node.source, node.exportKind),
    ImportExpression: (node) => noteImport(node.source),
    Literal: (node) => void source.strings.push(...textsOf(node)),
    TemplateLiteral: (node) => void source.prefixes.push(node.quasis[0]?.value.cooked ?? ''),
    CallExpression: noteCall,
    NewExpression: noteCall,
    Property: (node) => void noteNamed(nameOf(node.key), node.value),
  }).visit(parseSync(file, readFileSync(file, 'utf8')).program);
  return source;
}

function textsOf(node?: ESTree.Node | null): string[] {
  if (node?.type === 'ConditionalExpression')
    return [...textsOf(node.consequent), ...textsOf(node.alternate)];
  return node?.type === 'Literal' && typeof node.value === 'string' ? [node.value] : [];
}

function nameOf(node: ESTree.Node): string {
  return node.type === 'Identifier' ? node.name : node.type === 'Super' ? 'super' : '';
}
