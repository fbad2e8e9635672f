import { type ESTree, parseSync } from 'vite';

type Statement = ESTree.Program['body'][number];
type Insertion = readonly [position: number, text: string];

const DEFAULT = '$default';
const COLLECTION = /^new (Map|Set|WeakMap|WeakSet|EventTarget)\(\)$/;
// For a bundle that is left in `dist/` and then served without the development server.
const NO_HOOKS =
  '{ register() {}, signature: () => (type) => type, context: (_, it) => it, done() {} }';

/**
 * Connects a file that Oxc's refresh transform has compiled to its `FileHooks`. It adds no line
 * before the end, so that the source map still holds. Returns nothing if there is nothing to connect.
 */
export function instrument(code: string, id: string, isJsx: boolean): string | undefined {
  const { program, module } = parseSync('file.js', code);
  const variables = program.body.flatMap(variablesOf);
  const sourceOf = (node: ESTree.Span) => code.slice(node.start, node.end);
  const insertions = [
    ...program.body.flatMap((statement) => nameDefaultExport(statement, code)),
    ...variables.flatMap(({ id: name, init }): Insertion[] =>
      init?.type === 'CallExpression' && /(^|\.)createContext$/.test(sourceOf(init.callee))
        ? [
            [init.start, `$refresh.context(${JSON.stringify(sourceOf(name))}, `],
            [init.end, ')'],
          ]
        : [],
    ),
  ];
  const hasState = variables.some(
    ({ kind, init }) => kind === 'let' || (!!init && COLLECTION.test(sourceOf(init))),
  );
  if (!isJsx && !hasState && !/\$Refresh|createContext/.test(code)) return undefined;

  const exported = module.staticExports
    .flatMap(({ entries }) => entries)
    .filter(({ moduleRequest }) => !moduleRequest)
    .flatMap(({ exportName, localName }) => {
      if (exportName.kind === 'Default') return `default: ${localName.name ?? DEFAULT}`;
      return /^([A-Z]\w*|default)$/.test(exportName.name ?? '')
        ? `${exportName.name}: ${localName.name}`
        : [];
    });
  const edited = insertions
    .toSorted(([a], [b]) => b - a)
    .reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), code);
  const header = [
    `const $refresh = globalThis.__mortiseRefresh?.(${JSON.stringify(id)}, import.meta.url) ?? ${NO_HOOKS};`,
    'const { register: $RefreshReg$, signature: $RefreshSig$ } = $refresh;',
  ].join(' ');
  const declaration = edited.includes(`${DEFAULT} = `) ? `var ${DEFAULT};` : '';
  return `${header}${edited}\n${declaration}$refresh.done({ ${exported.join(', ')} }, ${hasState});`;
}

function variablesOf(statement: Statement): (ESTree.VariableDeclarator & { kind: string })[] {
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  if (node?.type !== 'VariableDeclaration') return [];
  return node.declarations.map((each) => ({ ...each, kind: node.kind }));
}

/** A page may be an anonymous function or class, which has to have a name to be registered. */
function nameDefaultExport(statement: Statement, code: string): Insertion[] {
  if (statement.type !== 'ExportDefaultDeclaration') return [];
  const { declaration } = statement;
  if (declaration.type === 'Identifier') return [];
  if (declaration.type !== 'FunctionDeclaration' && declaration.type !== 'ClassDeclaration')
    return [[declaration.start, `${DEFAULT} = `]];
  if (declaration.id) return [];
  const keyword = /^(class|(async )?function\*?)/.exec(code.slice(declaration.start))?.[0] ?? '';
  return [[declaration.start + keyword.length, ` ${DEFAULT}`]];
}
