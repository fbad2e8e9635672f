import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describePublicApi, namesIn, toMarkdown } from './public-api.ts';

const REFERENCE = join(import.meta.dirname, '../../../docs/reference.md');

test('no promised export, member or route has gone, and the reference is current', async () => {
  const now = toMarkdown(await describePublicApi());
  const present = new Set(namesIn(now));
  expect(present).toContain('@mortise/core: Access `can`');
  // Before the snapshot, so that --update cannot wave a removal through.
  expect(namesIn(readFileSync(REFERENCE, 'utf8')).filter((name) => !present.has(name))).toEqual([]);
  await expect(now).toMatchFileSnapshot(REFERENCE);
});
