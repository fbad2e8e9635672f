import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cruise } from 'dependency-cruiser';
import toMermaid from 'dependency-cruiser/mermaid-reporter-plugin';
import { expect, onTestFinished, test } from 'vitest';
import ruleSet from '../../../.dependency-cruiser.mjs';

const ROOT = join(import.meta.dirname, '../../..');
const PAGE = join(ROOT, 'docs/architecture.md');
const DIAGRAM = /(?<=<!-- layers -->\n\n```mermaid\n).*?(?=```)/s;

async function cruiseLibraries(baseDir, options) {
  const { output } = await cruise(['libs'], { ...ruleSet.options, baseDir, ...options });
  return output;
}

/** Each library's layers, without the arrows that follow from others. */
function layersIn({ modules }) {
  const libraryOf = (path) => path.split('/')[1];
  const isLayer = (path) => !/\.\w+$|\/(locales|migrations)$/.test(path);
  const imports = new Map(
    modules
      .filter(({ source }) => isLayer(source))
      .map(({ source, dependencies }) => [
        source,
        dependencies
          .map(({ resolved }) => resolved)
          .filter((path) => isLayer(path) && libraryOf(path) === libraryOf(source)),
      ]),
  );
  const reaches = (from, to) => imports.get(from).some((next) => next === to || reaches(next, to));
  const label = (path) => path.replace(/^libs\/|src\//g, '');
  return [...imports].map(([source, targets]) => ({
    source: label(source),
    dependencies: [...new Set(targets)]
      .filter((target) => !targets.some((other) => reaches(other, target)))
      .map((target) => ({ resolved: label(target) })),
  }));
}

test('the diagram of the layers is drawn from the imports', async () => {
  const collapsed = await cruiseLibraries(ROOT, { collapse: '^libs/[^/]+/src/[^/]+' });
  const diagram = toMermaid({ modules: layersIn(collapsed) }, { minify: false }).output;
  await expect(readFileSync(PAGE, 'utf8').replace(DIAGRAM, diagram)).toMatchFileSnapshot(PAGE);
});

test.for([
  [
    'core-kernel-imports-upwards',
    { 'core/src/kernel/a.ts': '../web/b.ts', 'core/src/web/b.ts': null },
  ],
  ['ui-folder-is-no-layer', { 'ui/src/index.ts': './misc/a.ts', 'ui/src/misc/a.ts': null }],
  ['file-cycle', { 'db/src/schema/a.ts': './b.ts', 'db/src/schema/b.ts': './a.ts' }],
  [
    'folder-cycle',
    {
      'db/src/schema/one/a.ts': '../two/b.ts',
      'db/src/schema/one/b.ts': null,
      'db/src/schema/two/a.ts': '../one/b.ts',
      'db/src/schema/two/b.ts': null,
    },
  ],
  [
    'ui-imports-server-code',
    { 'ui/src/app/a.ts': '../../../core/src/index.ts', 'core/src/index.ts': null },
  ],
])('a type import alone breaks the rule %s', async ([rule, importsByFile]) => {
  const directory = mkdtempSync(join(tmpdir(), 'layers-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [file, target] of Object.entries(importsByFile)) {
    const path = join(directory, 'libs', file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, target ? `import type { Thing } from '${target}';` : '');
  }
  const { summary } = await cruiseLibraries(directory, { validate: true, metrics: true, ruleSet });
  expect(summary.violations.map((violation) => violation.rule.name)).toContain(rule);
});
