import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { componentNames, iconFiles, type Package } from '@mortise/core/tooling';

export interface Names {
  readonly module: string;
  readonly pages: readonly string[];
  readonly slots: readonly string[];
  readonly icons?: readonly string[];
  readonly hasMessages: boolean;
  readonly hasPermissions: boolean;
}

/** The source of `names.d.ts`, which tells `tsc` a module's pages, messages and permissions. */
export function renderNames(names: Names): string {
  const { module, pages, slots, icons = [], hasMessages, hasPermissions } = names;
  const key = module.includes('-') ? `'${module}'` : module;
  const block = (name: string, lines: readonly string[]) =>
    lines.length > 0
      ? `  interface ${name} {\n${lines.map((line) => `    ${line};\n`).join('')}  }\n`
      : '';
  return [
    '// Kept current by "nx serve host" and "mortise doctor --fix".\n',
    'declare namespace Mortise {\n',
    block(
      'Pages',
      pages.map((page) => `'${page}': true`),
    ),
    block(
      'Slots',
      slots.map((slot) => `'${slot}': true`),
    ),
    block(
      'Icons',
      icons.map((icon) => `'${icon}': true`),
    ),
    block('Messages', hasMessages ? [`${key}: typeof import('./locales/en.json')`] : []),
    block('Permissions', hasPermissions ? [`${key}: typeof import('./contracts.ts').can`] : []),
    '}\n',
  ]
    .join('')
    .replace('{\n}', '{}');
}

/** The path and the correct content of a module's `names.d.ts`, or nothing if it is up to date. */
export function outdatedNames({
  directory,
  mortise,
}: Package): { file: string; text: string } | undefined {
  const source = join(directory, 'src');
  const module = mortise?.module ?? '';
  const read = (name: string) =>
    existsSync(join(source, name)) ? readFileSync(join(source, name), 'utf8') : '';
  const text = renderNames({
    module,
    pages: componentNames(module, source, 'pages'),
    slots: componentNames(module, source, 'slots'),
    icons: iconFiles(module, source).map(([name]) => name),
    hasMessages: existsSync(join(source, 'locales/en.json')),
    hasPermissions: /export const can\b/.test(read('contracts.ts')),
  });
  return read('names.d.ts').replaceAll('\r\n', '\n') === text
    ? undefined
    : { file: join(source, 'names.d.ts'), text };
}
