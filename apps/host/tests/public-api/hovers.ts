import { relative } from 'node:path';
import ts from 'typescript';
import { exportsOf, hasTag, isOwn, isOwnNode, isPromised } from './symbols.ts';

/** A line `entry: Export.member (file)` for each declaration that lacks a doc comment. */
export function missingHovers(program, entryPoints, root) {
  const checker = program.getTypeChecker();
  const found = entryPoints.flatMap((entry) =>
    exportsOf(program, entry.file).flatMap((exported) =>
      [...undocumented(checker, exported)].map((each) => ({ ...each, entry })),
    ),
  );
  // A declaration that several exports share is listed once, under its shortest path.
  const depthOf = ({ path }) => path.split('.').length;
  const shortest = new Map();
  for (const each of found) {
    const key = `${each.node.getSourceFile().fileName}:${each.node.pos}:${each.path.split('.').at(-1)}`;
    if (!shortest.has(key) || depthOf(each) < depthOf(shortest.get(key))) shortest.set(key, each);
  }
  const listed = new Set(shortest.values());
  return found
    .filter((each) => listed.has(each))
    .map(({ entry, path, node }) => lineFor(entry, path, node, root));
}

/** The same for each export of `wanted`, a list of names by entry point, without an `@example`. */
export function missingExamples(program, entryPoints, root, wanted) {
  const hasExample = (symbol) =>
    symbol
      .getJsDocTags()
      .some(({ name, text }) => name === 'example' && /```tsx?\n/.test(textOf(text)));
  return entryPoints.flatMap((entry) =>
    (wanted[entry.name] ?? []).flatMap((name) => {
      const { symbol } = exportsOf(program, entry.file).find((each) => each.name === name);
      return hasExample(symbol) ? [] : lineFor(entry, name, symbol.declarations[0], root);
    }),
  );
}

const lineFor = (entry, path, node, root) =>
  `${entry.name}: ${path} (${relative(root, node.getSourceFile().fileName)})`;

const textOf = (parts) => ts.displayPartsToString(parts).trim();

const isDocumented = (checker, symbol) =>
  textOf(symbol.getDocumentationComment(checker)) !== '' || hasTag(symbol, 'deprecated');

function* undocumented(checker, { name, alias, symbol }) {
  if (!isOwn(symbol) || hasTag(symbol, 'internal')) return;
  const { declarations } = symbol;
  if (declarations.some(ts.isInterfaceDeclaration) && declarations.some(ts.isVariableDeclaration)) {
    // A contract: the interface and the constant each need a comment.
    for (const node of declarations) {
      const kind = ts.isInterfaceDeclaration(node) ? 'interface' : 'const';
      if (ts.getJSDocCommentsAndTags(node).length === 0) yield { path: `${name} [${kind}]`, node };
    }
  } else if (!isDocumented(checker, symbol) && !isDocumented(checker, alias)) {
    yield { path: name, node: declarations[0] };
  }

  const isOnlyAType = alias.declarations.some(ts.isTypeOnlyExportDeclaration);
  if (!isOnlyAType) yield* undocumentedOptions(checker, name, checker.getTypeOfSymbol(symbol));
  for (const member of membersOf(checker, symbol)) {
    const path = `${name}.${member.name}`;
    if (!isDocumented(checker, member)) yield { path, node: member.declarations.find(isOwnNode) };
    yield* undocumentedOptions(checker, path, checker.getTypeOfSymbol(member));
  }
}

/** Written in an interface, a class or an object type, unlike the fields of a Zod schema. */
const isWrittenMember = (member) =>
  isPromised(member) &&
  member.declarations.some((node) => isOwnNode(node) && !ts.isObjectLiteralExpression(node.parent));

const propertiesOf = (checker, type) =>
  type.isUnion()
    ? type.types.flatMap((each) => propertiesOf(checker, each))
    : checker.getApparentType(type).getProperties();

function membersOf(checker, symbol) {
  const members = [];
  if (symbol.flags & ts.SymbolFlags.Type)
    members.push(
      ...propertiesOf(checker, checker.getDeclaredTypeOfSymbol(symbol)).filter(isWrittenMember),
    );
  const value = checker.getTypeOfSymbol(symbol);
  const isFunction = (member) => checker.getTypeOfSymbol(member).getCallSignatures().length > 0;
  if (symbol.flags & ts.SymbolFlags.Class)
    members.push(...value.getProperties().filter(isWrittenMember));
  else if (value.symbol?.flags & ts.SymbolFlags.ObjectLiteral)
    members.push(...value.getProperties().filter(isPromised).filter(isFunction));
  return members;
}

function* undocumentedOptions(checker, path, type) {
  const callable = type.getNonNullableType();
  const signatures = [...callable.getCallSignatures(), ...callable.getConstructSignatures()];
  for (const signature of signatures) {
    if (!signature.declaration || !isOwnNode(signature.declaration)) continue;
    if (hasTag(signature, 'internal')) continue;
    for (const parameter of signature.getParameters()) {
      const node = parameter.valueDeclaration;
      const declared = checker.getTypeOfSymbol(parameter).getNonNullableType();
      const options = checker.getBaseConstraintOfType(declared) ?? declared;
      const isClassOrInstance =
        options.symbol?.flags & ts.SymbolFlags.Class || options.getConstructSignatures().length > 0;
      if (isClassOrInstance) continue;
      // `{ many = false } = {}` has no written type, so there is no place for a comment.
      const isInferred = node && ts.isObjectBindingPattern(node.name) && !node.type;
      for (const key of propertiesOf(checker, options)) {
        const isOption = isWrittenMember(key) || (isInferred && !key.declarations?.length);
        if (isOption && !isDocumented(checker, key))
          yield { path: `${path}.${key.name}`, node: key.declarations?.find(isOwnNode) ?? node };
      }
    }
  }
}
