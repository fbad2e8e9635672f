import ts from 'typescript';

export const isOwnNode = (node) => !node.getSourceFile().fileName.includes('node_modules');

/** Whether Mortise declares the symbol, as opposed to React, Zod or another dependency. */
export const isOwn = (symbol) => symbol?.declarations?.some(isOwnNode) ?? false;

export const hasTag = (symbol, tag) => symbol.getJsDocTags().some(({ name }) => name === tag);

const isPrivate = (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;

/** Whether a member is Mortise's own, and neither private, `@internal` nor a `'~…'` marker. */
export const isPromised = (member) =>
  isOwn(member) &&
  /^[a-z]/i.test(member.name) &&
  !member.declarations.some(isPrivate) &&
  !hasTag(member, 'internal');

/** A file's exports by name. `symbol` is what is exported, and `alias` the export itself. */
export function exportsOf(program, file) {
  const checker = program.getTypeChecker();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((alias) => ({
      name: alias.name,
      alias,
      symbol: alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
    }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}
