import { join } from 'node:path';
import { Workspace } from '@mortise/cli';
import { routesOf } from '@mortise/core/tooling';
import ts from 'typescript';

const workspace = Workspace.around(import.meta.dirname);
// These serve Mortise's own tools, and are not promised.
const INTERNAL =
  /^@mortise\/(cli|create|nx-plugin)|\/tooling$|\/testing\/(global-setup|database|host|pgbouncer)$/;

/** Each promised export with its members and its comment, by entry point, and then the routes. */
export async function describePublicApi() {
  const entries = workspace
    .packages()
    .filter((each) => !each.private)
    .flatMap(({ name, directory, exports }) =>
      Object.entries(exports).map(([path, file]) => [name + path.slice(1), join(directory, file)]),
    )
    .filter(([name, file]) => /(?<!module)\.ts$/.test(file) && !INTERNAL.test(name));
  const { options } = ts.getParsedCommandLineOfConfigFile(
    join(workspace.root, 'tsconfig.json'),
    {},
    ts.sys,
  );
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const describe = (exported) => {
    const symbol =
      exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const isOwn = (each) =>
      each.declarations?.some((node) => !node.getSourceFile().fileName.includes('node_modules'));
    const hasMembers = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    const members = (
      hasMembers ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : []
    ).filter((member) => isOwn(member) && /^[a-z]/i.test(member.name));
    const comment = isOwn(symbol)
      ? ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ')
      : '';
    return { name: exported.name, members: members.map(({ name }) => name).sort(), comment };
  };
  const byName = (a, b) => a.name.localeCompare(b.name, 'en');
  const sections = entries.map(([title, file]) => ({
    title,
    items: checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map(describe)
      .sort(byName),
  }));
  const routes = (await workspace.modules()).flatMap(routesOf).map(({ method, path, access }) => ({
    name: `${method} ${path}`,
    members: [],
    comment: access,
  }));
  const byPath = (a, b) =>
    byName(
      { name: a.name.split(' ').reverse().join(' ') },
      { name: b.name.split(' ').reverse().join(' ') },
    );
  return [...sections, { title: 'Routes', items: routes.sort(byPath) }];
}

export function toMarkdown(sections) {
  const code = (text) => `\`${text}\``;
  const line = ({ name, members, comment }) =>
    `- ${code(name)}${members.length > 0 ? ` (${members.map(code).join(', ')})` : ''}${comment && `: ${comment}`}\n`;
  const intro =
    'Every export and route that later versions keep. It is written from the source by `npx vitest run public-api --update`. Entry points that are not listed here serve the tools, and may change.';
  return `# API reference\n\n${intro}\n${sections.map(({ title, items }) => `\n## ${title}\n\n${items.map(line).join('')}`).join('')}`;
}

/** The names in such a document, each with its section. */
export function namesIn(markdown) {
  return markdown
    .split('\n## ')
    .flatMap((section) =>
      [...section.matchAll(/^- `([^`]+)`(?: \((.*?)\))?/gm)].flatMap(([, name, members]) =>
        ['', ...(members?.split(', ') ?? [])].map((member) =>
          `${section.split('\n')[0]}: ${name} ${member}`.trim(),
        ),
      ),
    );
}
