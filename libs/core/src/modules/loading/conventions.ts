import { existsSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';

/** The files below a folder whose names match, with forward slashes, in a stable order. */
export function sourceFiles(directory: string, pattern: RegExp): string[] {
  if (!existsSync(directory)) return [];
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll(sep, '/'))
    .filter((file) => pattern.test(file) && !/(^|\/)\.|\.(d|test|spec)\.\w+$/.test(file))
    .sort();
}

/** `src/pages/browse.tsx` of the module `orders` is `orders/browse`. */
export function componentNames(
  module: string,
  sourceDirectory: string,
  folder: 'pages' | 'slots',
): string[] {
  return sourceFiles(join(sourceDirectory, folder), /\.tsx$/).map(
    (file) => `${module}/${file.slice(0, -4)}`,
  );
}
