import ts from 'typescript';
import { entryPointOf } from './entry-points.ts';

/**
 * Turns a release's `api.d.ts` into a file that compiles only if today's exports can replace the
 * release's. It returns the text, and the export that each of the added lines checks.
 *
 * Each exported declaration `X` is renamed to `X$released`, and `X` is imported from today's code.
 * The release's declarations then refer to today's types, just as an old program does. So exports
 * are compared one at a time, and classes with private members need no special care.
 *
 * `policy` is described at `POLICY` in public-api.test.ts.
 */
export function writeTypeChecks(declarations, policy) {
  const source = ts.createSourceFile('api.d.ts', declarations, ts.ScriptTarget.Latest, true);
  const exports = exportsIn(source).map((each) => ({
    ...each,
    nodes: source.statements.filter((node) => nameOf(node)?.text === each.local),
  }));
  // The others come from a dependency, as `raw` does.
  const own = exports.filter(({ nodes }) => nodes.length > 0);
  const locals = new Set(own.map(({ local }) => local));
  const lines = [];
  for (const each of own) {
    const { entry, name, local } = each;
    const label = `${entry}: ${name}`;
    const isFirst = own.find((other) => other.local === local) === each;
    if (isFirst)
      lines.push({ label, code: `import type { ${name} as ${local} } from '${entry}';` });
    lines.push(...checksFor(each, policy).map((check) => ({ label, ...check })));
  }
  if (source.statements.some((node) => nameOf(node)?.text === '$CoreMessageKey')) {
    const code = assign('$CoreMessageKey', '$core$contracts.MessageKey');
    lines.push({ label: "@mortise/core: the keys of core's messages", code });
  }
  const namespaces = new Map(exports.map(({ namespace, entry }) => [namespace, entry]));
  for (const [namespace, entry] of namespaces)
    lines.push({ label: entry, code: `import * as ${namespace} from '${entry}';` });

  const released = source.statements
    .filter((node) => !ts.isModuleDeclaration(node) && !ts.isExportDeclaration(node))
    .map((node) => {
      const name = nameOf(node)?.text;
      if (policy.unpromised.includes(name)) return `type ${name} = any;`;
      return rewrite(node, locals.has(name));
    });
  const numbered = lines.map(({ code }, index) =>
    code.replaceAll('$check', () => `$check${index}`),
  );
  return {
    lines,
    text: [...numbered.map((code) => code.replace(/\s+/g, ' ')), ...released].join('\n'),
  };
}

function exportsIn(source) {
  return source.statements.filter(ts.isModuleDeclaration).flatMap(({ name: namespace, body }) =>
    body.statements[0].exportClause.elements.map(({ name, propertyName }) => ({
      namespace: namespace.text,
      entry: entryPointOf(namespace.text),
      name: name.text,
      local: (propertyName ?? name).text,
    })),
  );
}

const nameOf = (node) =>
  ts.isVariableStatement(node) ? node.declarationList.declarations[0].name : node.name;

const isType = (node) =>
  ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node);
const isValue = (node) =>
  ts.isVariableStatement(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
const isHidden = (node) =>
  ts.isClassElement(node) &&
  ((node.name && ts.isPrivateIdentifier(node.name)) ||
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
const isSchema = (node) =>
  ts.isVariableStatement(node) &&
  /^z\.Zod/.test(node.declarationList.declarations[0].type?.getText());

const assign = (from, to, parameters = '') =>
  `function $check${parameters}(value: ${from}): ${to} { return value; }`;

/** Each check is a function that returns its argument. `compare` marks those for `findLosses`. */
function checksFor({ namespace, entry, name, local, nodes }, policy) {
  const today = `${namespace}.${name}`;
  const released = `${local}$released`;
  const classNode = nodes.find(ts.isClassDeclaration);
  const checks = [];

  if (
    classNode?.members.some((member) => ts.isConstructorDeclaration(member) && isHidden(member))
  ) {
    const staticsOf = (type) => `Omit<typeof ${type}, 'prototype'>`;
    checks.push({ code: assign(staticsOf(today), staticsOf(released)), compare: true });
  } else if (nodes.some(isValue)) {
    // As an expression, this fails if the export has become a type only.
    checks.push({ code: `void ${today};` });
    checks.push({ code: assign(`typeof ${today}`, `typeof ${released}`), compare: true });
    // Constructors are compared bivariantly, as methods are.
    const argumentsOf = (type) => `ConstructorParameters<typeof ${type}>`;
    if (classNode) checks.push({ code: assign(argumentsOf(released), argumentsOf(today)) });
  }
  if (nodes.some(isSchema))
    checks.push({ code: assign(`z.input<typeof ${released}>`, `z.input<typeof ${today}>`) });

  const type = nodes.find(isType);
  if (!type) return checks;
  const all = [...(type.typeParameters ?? [])];
  const required = all.filter((parameter) => !parameter.default);
  for (const given of required.length < all.length ? [all, required] : [all]) {
    const list = (texts) => (texts.length > 0 ? `<${texts.join(', ')}>` : '');
    const names = list(given.map((parameter) => parameter.name.text));
    const parameters = list(given.map((parameter) => parameter.getText()));
    const isInput = policy.inputs.includes(`${entry}: ${name}`);
    const reading = assign(today + names, released + names, parameters);
    checks.push({ code: reading, compare: true, mayFail: isInput });
    // A program may also write such a value, or implement the interface.
    if (!classNode) checks.push({ code: assign(released + names, today + names, parameters) });
  }
  return checks;
}

/** The declaration without private members, and with properties in place of methods. */
function rewrite(statement, isExported) {
  const isMethod = (node) => ts.isMethodSignature(node) || ts.isMethodDeclaration(node);
  const modifiersOf = (node) => (node.modifiers ?? []).map((each) => each.getText()).join(' ');

  // TypeScript compares the parameters of methods bivariantly, which hides a narrowed one.
  function asProperty(method) {
    const keyOf = (node) => `${modifiersOf(node)} ${node.name.getText()}`;
    const overloads = method.parent.members.filter(
      (other) => isMethod(other) && keyOf(other) === keyOf(method),
    );
    if (overloads[0] !== method) return '';
    const types = overloads.map(({ typeParameters, parameters, type }) => {
      const generics = typeParameters ? `<${typeParameters.map(print).join(', ')}>` : '';
      return `(${generics}(${parameters.map(print).join(', ')}) => ${print(type)})`;
    });
    return `${keyOf(method)}${method.questionToken ? '?' : ''}: ${types.join(' & ')};`;
  }

  function print(node) {
    if (isExported && node === nameOf(statement)) return `${node.text}$released`;
    if (isExported && node.operator === ts.SyntaxKind.UniqueKeyword) return 'symbol';
    if (isHidden(node)) return '';
    if (isMethod(node)) return asProperty(node);
    const { text } = node.getSourceFile();
    let printed = '';
    let position = node.getStart();
    node.forEachChild((child) => {
      printed += text.slice(position, child.getStart()) + print(child);
      position = child.end;
    });
    return printed + text.slice(position, node.end);
  }

  return print(statement);
}
