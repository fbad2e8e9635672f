import { join } from 'node:path';
import ts from 'typescript';

// These serve Mortise's own tools, and are not promised.
const INTERNAL =
  /^@mortise\/(cli|create|nx-plugin)|\/tooling$|\/testing\/(global-setup|database|host|pgbouncer)$/;

const isOwn = (symbol) =>
  symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes('node_modules'));
const isPromised = (member) =>
  isOwn(member) &&
  /^[a-z]/.test(member.name) &&
  !member.getJsDocTags().some(({ name }) => name === 'internal');

/** For each promised entry point: its exports, with their arguments, members and comments. */
export function describeExports(workspace) {
  const entries = workspace
    .packages()
    .filter((each) => !each.private)
    .flatMap(({ name, directory, exports }) =>
      Object.entries(exports).map(([path, file]) => [name + path.slice(1), join(directory, file)]),
    )
    .filter(([name, file]) => /(?<!module)\.ts$/.test(file) && !INTERNAL.test(name));
  const config = ts.getParsedCommandLineOfConfigFile(
    join(workspace.root, 'tsconfig.json'),
    {},
    ts.sys,
  );
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    config.options,
  );
  const checker = program.getTypeChecker();
  return entries.map(([title, file]) => ({
    title,
    items: checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
      .map((exported) => describe(checker, exported)),
  }));
}

function describe(checker, exported) {
  const symbol =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (!isOwn(symbol)) return { name: exported.name, members: [], comment: '' };
  const value = checker.getTypeOfSymbol(symbol);
  const isOnlyAType = exported.declarations.some(ts.isTypeOnlyExportDeclaration);
  return {
    name: exported.name + (isOnlyAType ? '' : argumentsOf(checker, value)),
    members: membersOf(checker, symbol, value).sort(),
    comment: ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' '),
  };
}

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
    .filter(isPromised)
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

/** The keys of an object that a caller writes in place, unlike one that a function has made. */
function optionsOf(type) {
  const name = (type.aliasSymbol ?? type.symbol)?.name;
  const isWrittenInPlace =
    !name || /^__|(Props|Options|Details|Rules|Question|Schedule|Omit)$/.test(name);
  const keys =
    isWrittenInPlace && !type.isUnion()
      ? type.getProperties().filter((key) => !key.declarations?.length || isPromised(key))
      : [];
  const marked = keys.map((key) => key.name + (key.flags & ts.SymbolFlags.Optional ? '?' : ''));
  return keys.length > 0 && `{ ${marked.sort().join(' ')} }`;
}
