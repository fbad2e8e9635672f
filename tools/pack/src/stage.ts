import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { type Package, sourceFiles } from '@mortise/core/tooling';
import { tidyDeclarations } from './declarations.ts';
import { packedManifest } from './manifest.ts';

const BROWSER_CODE = ['pages', 'slots', 'components'];

/** Lays a package out as it is shipped: `lib/` in place of `src/`, and its bundle in `dist/`. */
export function stage(root: string, source: Package): string {
  const { directory, mortise } = source;
  const folder = join(root, 'dist/staged', basename(directory));
  const lib = join(folder, 'lib');
  cpSync(join(root, 'dist/compiled', relative(root, directory), 'src'), lib, { recursive: true });
  // What `tsc` does not emit, such as locales, stylesheets and the generators' templates.
  for (const file of sourceFiles(join(directory, 'src'), /(?<!\.tsx?)$/).filter((name) =>
    /\.\w+$/.test(name),
  ))
    cpSync(join(directory, 'src', file), join(lib, file));
  for (const name of mortise ? BROWSER_CODE : [])
    rmSync(join(lib, name), { recursive: true, force: true });
  for (const name of ['dist', 'schemas'].filter((each) => existsSync(join(directory, each))))
    cpSync(join(directory, name), join(folder, name), { recursive: true });
  cpSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  if (existsSync(join(directory, 'generators.json'))) {
    const generators = readFileSync(join(directory, 'generators.json'), 'utf8');
    writeFileSync(
      join(folder, 'generators.json'),
      generators.replace(/\.\/src\/(.+)\.ts/g, './lib/$1.js'),
    );
  }

  const entries = Object.values(source.exports ?? {}).flatMap(
    (path) => /^\.\/src\/(.+)\.ts$/.exec(String(path))?.[1] ?? [],
  );
  tidyDeclarations(lib, entries, join(directory, 'src/names.d.ts'));
  writeFileSync(
    join(folder, 'package.json'),
    `${JSON.stringify(packedManifest(source), null, 2)}\n`,
  );
  return folder;
}
