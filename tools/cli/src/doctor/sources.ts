import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Package, sourceFiles } from '@mortise/core/tooling';
import { type ESTree, parseSync, Visitor } from 'vite';
import { type Outline, outlineOf } from './outline.ts';

export interface Source {
  readonly file: string;
  readonly imports: { specifier: string; isType: boolean }[];
  readonly strings: string[];
  /** The text before the first placeholder of each template string. */
  readonly prefixes: string[];
  /** Strings that are a call's first argument or a property's value, with that call's or key's name. */
  readonly named: { name: string; text: string }[];
  readonly outline: Outline;
}

export type Sources = ReadonlyMap<Package, readonly Source[]>;

export function readSources({ directory }: Package): Source[] {
  const source = join(directory, 'src');
  return sourceFiles(source, /\.tsx?$/).map((name) => readSource(join(source, name)));
}

function readSource(file: string): Source {
  const { program } = parseSync(file, readFileSync(file, 'utf8'));
  const outline = outlineOf(program);
  const source: Source = { file, imports: [], strings: [], prefixes: [], named: [], outline };
  const recordImport = (from: ESTree.Node | null, kind?: string) => {
    for (const specifier of textsOf(from))
      source.imports.push({ specifier, isType: kind === 'type' });
  };
  const recordNamed = (name: string, value?: ESTree.Node) =>
    source.named.push(...textsOf(value).map((text) => ({ name, text })));
  const recordCall = ({
    callee,
    arguments: [first],
  }: ESTree.CallExpression | ESTree.NewExpression) => {
    const name = nameOf(callee.type === 'CallExpression' ? callee.callee : callee);
    const properties = first?.type === 'ObjectExpression' ? first.properties : [];
    const key = properties.find(
      (property) => property.type === 'Property' && nameOf(property.key) === 'key',
    );
    recordNamed(`${name}()`, key?.type === 'Property' ? key.value : first);
  };
  new Visitor({
    ImportDeclaration: (node) => recordImport(node.source, node.importKind),
    ExportNamedDeclaration: (node) => recordImport(node.source, node.exportKind),
    ExportAllDeclaration: (node) => recordImport(node.source, node.exportKind),
    ImportExpression: (node) => recordImport(node.source),
    Literal: (node) => void source.strings.push(...textsOf(node)),
    TemplateLiteral: (node) => void source.prefixes.push(node.quasis[0]?.value.cooked ?? ''),
    CallExpression: recordCall,
    NewExpression: recordCall,
    Property: (node) => void recordNamed(nameOf(node.key), node.value),
  }).visit(program);
  return source;
}

function textsOf(node?: ESTree.Node | null): string[] {
  if (node?.type === 'ConditionalExpression')
    return [...textsOf(node.consequent), ...textsOf(node.alternate)];
  return node?.type === 'Literal' && typeof node.value === 'string' ? [node.value] : [];
}

function nameOf(node: ESTree.Node): string {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'Super' ? 'super' : '';
}
