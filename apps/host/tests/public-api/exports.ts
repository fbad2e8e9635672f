import ts from 'typescript';
import { exportsOf, hasTag, isOwn, isPromised } from './symbols.ts';

// Objection's markers, such as `QueryBuilderType`, begin with a capital.
const isListed = (member) => isPromised(member) && /^[a-z]/.test(member.name);

/** For each promised entry point: its exports, with their arguments, members and summaries. */
export function describeExports(program, entryPoints) {
  const checker = program.getTypeChecker();
  return entryPoints.map(({ name, file }) => ({
    title: name,
    items: exportsOf(program, file).map((exported) => describe(checker, exported)),
  }));
}

function describe(checker, { name, alias, symbol }) {
  if (!isOwn(symbol)) return { name, members: [], comment: '' };
  const value = checker.getTypeOfSymbol(symbol);
  const isOnlyAType = alias.declarations.some(ts.isTypeOnlyExportDeclaration);
  return {
    name: name + (isOnlyAType ? '' : argumentsOf(checker, value)),
    members: membersOf(checker, symbol, value).sort(),
    comment: commentOf(checker, alias, symbol),
  };
}

function commentOf(checker, alias, symbol) {
  const deprecation = [alias, symbol]
    .flatMap((each) => each.getJsDocTags())
    .find(({ name }) => name === 'deprecated');
  if (deprecation) return `**Deprecated.** ${firstParagraph(deprecation.text)}`.trim();

  const members =
    symbol.flags & ts.SymbolFlags.Type
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : checker.getTypeOfSymbol(symbol);
  const deprecated = members
    .getProperties()
    .filter((member) => isListed(member) && hasTag(member, 'deprecated'))
    .map(({ name }) => `\`${name}\``);
  const note = deprecated.length > 0 ? ` **Deprecated:** ${deprecated.join(', ')}.` : '';
  return (summaryOf(checker, symbol) + note).trim();
}

/** A contract's interface says what it is for, and its constant only how to inject it. */
function summaryOf(checker, symbol) {
  const node = symbol.declarations.find(ts.isInterfaceDeclaration);
  const comment = node && ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc)?.comment;
  if (comment) return firstParagraph([{ text: ts.getTextOfJSDocComment(comment) }]);
  return firstParagraph(symbol.getDocumentationComment(checker));
}

const firstParagraph = (parts) =>
  ts
    .displayPartsToString(parts)
    .split(/\n\s*\n/)[0]
    .replace(/\{@link (.+?) ?\}/g, '`$1`')
    .replace(/\s+/g, ' ');

function membersOf(checker, symbol, value) {
  const shape = value.getProperty('shape');
  // The fields of a schema.
  if (shape)
    return checker
      .getTypeOfSymbol(shape)
      .getProperties()
      .map(({ name }) => name);
  const isType = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
  if (symbol.name === 'can') return value.getProperties().map(({ name }) => name);
  if (!isType && !(value.symbol?.flags & ts.SymbolFlags.ObjectLiteral)) return [];
  return (isType ? checker.getDeclaredTypeOfSymbol(symbol) : value)
    .getProperties()
    .filter(isListed)
    .map((member) => member.name + argumentsOf(checker, checker.getTypeOfSymbol(member)));
}

/** Such as `(id, { lock? }?)`, and nothing for what cannot be called. */
function argumentsOf(checker, type) {
  const callable = type.getNonNullableType();
  const [signature] = [...callable.getCallSignatures(), ...callable.getConstructSignatures()];
  if (
    !signature?.declaration ||
    signature.declaration.getSourceFile().fileName.includes('node_modules')
  )
    return '';
  const listed = signature.getParameters().map((parameter) => {
    const node = parameter.valueDeclaration;
    if (node.dotDotDotToken) return `...${parameter.name}`;
    const options = optionsOf(checker.getTypeOfSymbol(parameter).getNonNullableType());
    const name = ts.isIdentifier(node.name) ? parameter.name : 'options';
    return (options || name) + (checker.isOptionalParameter(node) ? '?' : '');
  });
  return `(${listed.join(', ')})`;
}

/** The keys of an object that a caller writes in place, unlike one that a function has created. */
function optionsOf(type) {
  const name = (type.aliasSymbol ?? type.symbol)?.name;
  const isWrittenInPlace =
    !name || /^__|(Props|Options|Details|Rules|Question|Schedule|Omit|^ListRequest)$/.test(name);
  const keys =
    isWrittenInPlace && !type.isUnion()
      ? type.getProperties().filter((key) => !key.declarations?.length || isListed(key))
      : [];
  const marked = keys.map((key) => key.name + (key.flags & ts.SymbolFlags.Optional ? '?' : ''));
  return keys.length > 0 && `{ ${marked.sort().join(' ')} }`;
}
