import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagnostic } from '../../kernel/errors/diagnostic.ts';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import { decodeText } from '../../kernel/text/decode-text.ts';
import { sourceFiles } from './conventions.ts';

const MAX_LENGTH = 100_000;
const NAMESPACE = 'xmlns="http://www.w3.org/2000/svg"';

/** `src/icons/truck.svg` of the module `orders` is `orders/truck`. */
export function iconFiles(module: string, directory: string): [name: string, file: string][] {
  return sourceFiles(join(directory, 'icons'), /\.svg$/i).map((file) => [
    `${module}/${file.slice(0, -'.svg'.length)}`,
    join(directory, 'icons', file),
  ]);
}

/** The SVG of each icon, by its name without the module. */
export function readIcons(module: string, directory: string): Record<string, string> {
  return Object.fromEntries(
    iconFiles(module, directory).map(([name, file]) => [
      name.slice(module.length + 1),
      readIcon(name, file),
    ]),
  );
}

function readIcon(name: string, file: string): string {
  const refuse = (cause: string, fix: string) =>
    new SetupError([diagnostic('icon-invalid', file, cause, fix)]);
  if (!/^[\w/-]+$/.test(name))
    throw refuse('Its name cannot name an icon.', 'Use letters, digits and hyphens.');
  let svg: string;
  try {
    svg = decodeText(readFileSync(file));
  } catch (error) {
    throw refuse((error as Error).message, 'Save the file as UTF-8.');
  }
  if (!/<svg[\s>]/.test(svg) || svg.length > MAX_LENGTH)
    throw refuse('It is no SVG image of at most 100 kB.', 'Replace it with one.');
  // It is served as UTF-8. Markup that was copied from a page lacks the namespace, which a file needs.
  const body = svg.replace(/^\s*<\?xml.*?\?>/s, '');
  return /\sxmlns\s*=/.test(body) ? body : body.replace('<svg', `<svg ${NAMESPACE}`);
}
