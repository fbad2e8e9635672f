import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '@mortise/cli';
import { expect, test } from 'vitest';
import { describeExports } from './exports.ts';
import { breaksBetween, toMarkdown } from './reference.ts';
import { describeCommands, describeRoutes, describeVariables } from './surfaces.ts';

const workspace = Workspace.around(import.meta.dirname);
const REFERENCE = join(workspace.root, 'docs/reference.md');

test('nothing that was promised has gone or become stricter, and the reference is current', async () => {
  const app = { root: workspace.root, modules: await workspace.modules() };
  const now = toMarkdown([
    ...describeExports(workspace),
    { title: 'Commands', items: await describeCommands(app) },
    { title: 'Environment variables', items: describeVariables(app) },
    { title: 'Routes', items: describeRoutes(app) },
  ]);
  // Before the snapshot, so that --update cannot wave a break through.
  expect(breaksBetween(readFileSync(REFERENCE, 'utf8'), now)).toEqual([]);
  await expect(now).toMatchFileSnapshot(REFERENCE);
});

test.each([
  ['`Shelf` with `get(key, { fresh? lock? }?, more?)`, `put(row)`', []],
  ['`Shelf`', ['get is gone', 'get #1 is gone', 'get #2 is gone', 'get #2 lock is gone']],
  ['`Shelf` with `get(id, { wait? }?)`', ['get #2 lock is gone']],
  ['`Shelf` with `get(id, { lock })`', ['get #2 is now required', 'get #2 lock is now required']],
  ['`Shelf` with `get(id, { lock? }?, third)`', ['get #3 is now required']],
])('%s is told from `get(id, { lock? }?)`', (later, breaks) => {
  const page = (line) => `# Title\n## db\n\n- ${line}: A comment.\n`;
  expect(breaksBetween(page('`Shelf` with `get(id, { lock? }?)`'), page(later))).toEqual(
    breaks.map((each) => `db: Shelf ${each}`),
  );
});
