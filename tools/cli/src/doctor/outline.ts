import type { ESTree } from 'vite';

/** Stands for all that a file exports. */
export const ALL = '*';

/** A name that code mentions, as `name` or as `name.member`. */
export interface Mention {
  readonly name: string;
  readonly member?: string;
}

export interface Import {
  readonly specifier: string;
  readonly name: string;
}

/** A call of a function that is imported from the core. */
export interface CoreCall {
  readonly name: string;
  readonly first?: ESTree.Node;
  /** Whether it is a statement of its own, so that its result is lost. */
  readonly isDiscarded: boolean;
}

/** A top-level declaration, or a statement, which has no names. */
export interface Part {
  readonly names: readonly string[];
  readonly mentions: Mention[];
  /** The specifiers of its `import()` calls, and undefined for one that is computed. */
  readonly loads: (string | undefined)[];
  readonly calls: CoreCall[];
}

/** What a file declares, imports and exports, and what refers to what. */
export interface Outline {
  readonly parts: Part[];
  /** By local name. */
  readonly imports: Map<string, Import>;
  /** A local name, or what is re-exported. */
  readonly exports: Map<string, string | Import>;
  /** The specifiers of `export * from`. */
  readonly exportsAllOf: string[];
}

const CORE = /^@mortise\/core(\/contracts)?$/;
const TYPE = /^TS(TypeAnnotation|TypeQuery|TypeAliasDeclaration|InterfaceDeclaration)$/;

export function outlineOf({ body }: ESTree.Program): Outline {
  const outline: Outline = { parts: [], imports: new Map(), exports: new Map(), exportsAllOf: [] };
  for (const node of body) if (node.type === 'ImportDeclaration') addImports(outline, node);
  for (const node of body) if (node.type !== 'ImportDeclaration') addStatement(outline, node);
  return outline;
}

export function mentionOf(node?: ESTree.Node): Mention | undefined {
  if (node?.type === 'Identifier') return { name: node.name };
  if (node?.type !== 'MemberExpression' || node.computed || node.object.type !== 'Identifier')
    return undefined;
  return { name: node.object.name, member: node.property.name };
}

function addImports({ imports }: Outline, { specifiers, source }: ESTree.ImportDeclaration): void {
  for (const each of specifiers) {
    const whole = each.type === 'ImportDefaultSpecifier' ? 'default' : ALL;
    const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : whole;
    imports.set(each.local.name, { specifier: source.value, name });
  }
}

function addStatement(outline: Outline, node: ESTree.Node): void {
  const { exports } = outline;
  if (node.type === 'ExportAllDeclaration') {
    const specifier = node.source.value;
    if (node.exported) exports.set(nameOf(node.exported), { specifier, name: ALL });
    else outline.exportsAllOf.push(specifier);
  } else if (node.type === 'ExportDefaultDeclaration') {
    exports.set('default', 'default');
    addPart(outline, node.declaration, [...declaredBy(node.declaration), 'default']);
  } else if (node.type === 'ExportNamedDeclaration') {
    for (const { local, exported } of node.specifiers) {
      const name = nameOf(local);
      exports.set(nameOf(exported), node.source ? { specifier: node.source.value, name } : name);
    }
    if (!node.declaration) return;
    for (const name of declaredBy(node.declaration)) exports.set(name, name);
    addStatement(outline, node.declaration);
  } else if (node.type === 'VariableDeclaration') {
    for (const each of node.declarations) addPart(outline, each, declaredBy(each));
  } else {
    addPart(outline, node, declaredBy(node));
  }
}

function declaredBy(node: ESTree.Node): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(declaredBy);
  const id = 'id' in node ? node.id : undefined;
  return id ? nodesIn(id).flatMap((each) => (each.type === 'Identifier' ? each.name : [])) : [];
}

function addPart({ parts, imports }: Outline, root: ESTree.Node, names: string[]): void {
  const part: Part = { names, mentions: [], loads: [], calls: [] };
  const discarded = new Set<ESTree.Node>();
  for (const node of nodesIn(root)) {
    const mention = mentionOf(node);
    if (mention) part.mentions.push(mention);
    if (node.type === 'ExpressionStatement') discarded.add(node.expression);
    if (node.type === 'ImportExpression')
      part.loads.push(node.source.type === 'Literal' ? String(node.source.value) : undefined);
    if (node.type !== 'CallExpression') continue;
    const callee = mentionOf(node.callee);
    const imported = callee && imports.get(callee.name);
    if (!imported || !CORE.test(imported.specifier)) continue;
    const name = callee.member ?? imported.name;
    part.calls.push({ name, first: node.arguments[0], isDiscarded: discarded.has(node) });
  }
  parts.push(part);
}

/** A node and all below it, without types and the names of properties. */
function nodesIn(node: ESTree.Node, found: ESTree.Node[] = []): ESTree.Node[] {
  if (TYPE.test(node.type)) return found;
  found.push(node);
  if (mentionOf(node)) return found;
  const hasPlainKey = 'computed' in node && !node.computed;
  for (const [key, value] of Object.entries(node)) {
    if (key === 'parent' || (hasPlainKey && (key === 'key' || key === 'property'))) continue;
    for (const child of Array.isArray(value) ? value : [value])
      if (child?.type) nodesIn(child, found);
  }
  return found;
}

function nameOf(node: ESTree.ModuleExportName): string {
  return node.type === 'Literal' ? node.value : node.name;
}
