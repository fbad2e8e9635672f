import { createHash } from 'node:crypto';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '@mortise/cli';
import type { Program } from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { promisedEntryPoints } from './entry-points.ts';
import { describeExports } from './exports.ts';
import { missingExamples, missingHovers } from './hovers.ts';
import { MAIN_EXPORTS } from './main-exports.ts';
import { createProgram, errorsIn, NAME_FILES, ROOT } from './program.ts';
import { breaksBetween, toMarkdown } from './reference.ts';
import { describeCommands, describeRoutes, describeVariables } from './surfaces.ts';
import { typeBreaks } from './type-breaks.ts';
import { writeTypeChecks } from './type-checks.ts';

const REFERENCE = join(ROOT, 'docs/reference.md');

/** Each release in `releases/`, with the checksum of its files. They are never edited. */
const RELEASES = { '0.1.0': 'cad9aaf2cdaa529b' };

const POLICY = {
  /** Programs only pass these in, so their members' types may be widened. */
  inputs: [
    '@mortise/core: AppOptions',
    '@mortise/core: ModuleDefinition',
    '@mortise/core: MountOptions',
    '@mortise/db: DatabaseOptions',
    '@mortise/testing: TestAppOptions',
    '@mortise/ui: Action',
    '@mortise/ui: Column',
  ],
  /** Exports of `/tooling` that a promised type mentions. Their members may change. */
  unpromised: ['LoadedModule', 'Table'],
};

const entryPoints = promisedEntryPoints(ROOT);
const releases = Object.keys(RELEASES).map((version) => {
  const directory = join(import.meta.dirname, '../releases', version);
  const files = globSync(['api.d.ts', 'app/*.*', 'app/{src,tests}/**/*.*'], { cwd: directory });
  return {
    version,
    files: files.sort().map((file) => join(directory, file)),
    checksFile: join(directory, 'type-checks.ts'),
    checks: writeTypeChecks(readFileSync(join(directory, 'api.d.ts'), 'utf8'), POLICY),
  };
});
const appSourcesOf = ({ files }) => files.filter((file) => /(?<!api\.d)\.tsx?$/.test(file));

/** Fails with one line for each problem, which Vitest's diff would quote and shorten. */
function expectNone(problems) {
  if (problems.length > 0) expect.fail(`${problems.length} found:\n${problems.join('\n')}`);
}

let program: Program | undefined;
beforeAll(() => {
  program = createProgram({
    files: [
      ...entryPoints.map(({ file }) => file),
      ...NAME_FILES,
      ...releases.flatMap(appSourcesOf),
    ],
    texts: new Map(releases.map(({ checksFile, checks }) => [checksFile, checks.text])),
  });
});
// Test files share a process, and the program is large.
afterAll(() => {
  program = undefined;
});

test('no promised name is gone or needs more arguments, and the reference is current', async () => {
  const app = { root: ROOT, modules: await Workspace.around(ROOT).modules() };
  const now = toMarkdown([
    ...describeExports(program, entryPoints),
    { title: 'Commands', items: await describeCommands(app) },
    { title: 'Environment variables', items: describeVariables(app) },
    { title: 'Routes', items: describeRoutes(app) },
  ]);
  // Before the snapshot, so that --update cannot accept a breaking change.
  expect(breaksBetween(readFileSync(REFERENCE, 'utf8'), now)).toEqual([]);
  await expect(now).toMatchFileSnapshot(REFERENCE);
});

test('every export, member and option has a doc comment', () => {
  expectNone(missingHovers(program, entryPoints, ROOT));
});

test('the main exports have an example', () => {
  expectNone(missingExamples(program, entryPoints, ROOT, MAIN_EXPORTS));
});

describe.each(releases)('release $version', (release) => {
  test("today's types are compatible with its types", () => {
    expectNone(typeBreaks(program, release.checksFile, release.checks));
  });

  test('its frozen app compiles', () => {
    expectNone(errorsIn(program, appSourcesOf(release)));
  });

  test('its files are unchanged', () => {
    const hash = createHash('sha256');
    for (const file of release.files) hash.update(readFileSync(file, 'utf8').replaceAll('\r', ''));
    expect(hash.digest('hex').slice(0, 16)).toBe(RELEASES[release.version]);
  });
});

test.each([
  ['`Shelf` with `get(key, { fresh? lock? }?, more?)`, `put(row)`', []],
  ['`Shelf`', ['get is gone', 'get #1 is gone', 'get #2 is gone', 'get #2 lock is gone']],
  ['`Shelf` with `get(id, { wait? }?)`', ['get #2 lock is gone']],
  ['`Shelf` with `get(id, { lock })`', ['get #2 is now required', 'get #2 lock is now required']],
  ['`Shelf` with `get(id, { lock? }?, third)`', ['get #3 is now required']],
])('the reference check compares `get(id, { lock? }?)` with %s', (later, breaks) => {
  const page = (line) => `# Title\n## db\n\n- ${line}: A comment.\n`;
  expect(breaksBetween(page('`Shelf` with `get(id, { lock? }?)`'), page(later))).toEqual(
    breaks.map((each) => `db: Shelf ${each}`),
  );
});
