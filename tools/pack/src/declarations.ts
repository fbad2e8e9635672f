import { existsSync, globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const RELATIVE_IMPORT = /(?<=from |import\()(['"])(\.[^'"]+)\.tsx?\1/g;

/**
 * Deletes the declarations that no entry point imports, and rewrites the rest to work with every
 * `moduleResolution`.
 */
export function tidyDeclarations(lib: string, entries: readonly string[], namesFile: string): void {
  const read = (file: string) => readFileSync(file, 'utf8');
  const reached = new Set(entries.map((entry) => join(lib, `${entry}.d.ts`)));
  if (existsSync(namesFile)) {
    for (const file of reached)
      writeFileSync(file, `/// <reference path="./names.d.ts" />\n${read(file)}`);
    writeFileSync(join(lib, 'names.d.ts'), read(namesFile));
    reached.add(join(lib, 'names.d.ts'));
  }

  for (const file of reached) {
    const text = read(file)
      // JSON is also a type, and inline it needs no resolveJsonModule.
      .replace(/typeof import\(['"](.+\.json)['"]\)/g, (_, path) =>
        read(join(dirname(file), path)).trim(),
      )
      .replace(RELATIVE_IMPORT, (_, _quote, path: string) => {
        const target = join(dirname(file), `${path}.d.ts`);
        if (!target.startsWith(lib) || !existsSync(target))
          throw new Error(
            `${file} names a type from ${path}, which no package exports. Export it, or annotate the value.`,
          );
        reached.add(target);
        return `'${path}.js'`;
      });
    writeFileSync(file, text);
  }
  for (const name of globSync('**/*.d.ts', { cwd: lib }))
    if (!reached.has(join(lib, name))) rmSync(join(lib, name));
}
