import { cpSync, globSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { startScratchPostgres } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/host';
import { median, report, timed } from './report.ts';
import { WorkspaceCopy } from './workspace-copy.ts';

const ROUNDS = 5;
const letters = (n: number) => String.fromCharCode(97 + Math.floor(n / 10), 97 + (n % 10));

/** The boot, and the rebuild after a page edit, with 10 and 100 generated modules on the shipped host. */
export async function measure(): Promise<object> {
  const copy = new WorkspaceCopy();
  const postgres = await startScratchPostgres();
  try {
    await copy.run(
      'nx generate module aaprobes --fields "name:string:unique,amount:decimal,dueOn:date"',
    );
    addModules(copy, 1, 10);
    const ten = await timeBootAndRebuild(copy, postgres.url);
    addModules(copy, 10, 100);
    const hundred = await timeBootAndRebuild(copy, postgres.url);
    for (const [label, key, atMost] of [
      ['Boot', 'bootMs', 3],
      ['Rebuild', 'rebuildMs', 1.5],
    ] as const) {
      report(`${label} with 10`, ten[key], 'ms');
      report(`${label} with 100`, hundred[key], 'ms');
      report(`${label}, 100 against 10`, hundred[key] / ten[key], '×', { atMost });
    }
    return { ten, hundred };
  } finally {
    await copy.run('nx daemon --stop');
    await postgres.stop();
    copy.remove();
  }
}

function addModules(copy: WorkspaceCopy, present: number, total: number): void {
  for (let n = present; n < total; n++) addModule(copy, letters(n));
}

async function timeBootAndRebuild(
  copy: WorkspaceCopy,
  DATABASE_URL: string,
): Promise<Record<'bootMs' | 'rebuildMs', number>> {
  const host = new TestHost(['apps/host/src/main.ts'], { DATABASE_URL }, copy.root);
  const boots: number[] = [];
  const rebuilds: number[] = [];
  // The first round migrates, and starts the daemon.
  for (let round = 0; round <= ROUNDS; round++) {
    boots.push(await timed(() => host.start()));
    await host.stop();
    const page = 'modules/aaprobes/src/pages/browse.tsx';
    copy.write(page, `${copy.read(page)}console.debug(${round});\n`);
    rebuilds.push(await timed(() => copy.run('nx build aaprobes', { NX_DAEMON: 'true' })));
  }
  await host.remove();
  return { bootMs: median(boots.slice(1)), rebuildMs: median(rebuilds.slice(1)) };
}

/** What the generator would write under another name, without running it a hundred times. */
function addModule(copy: WorkspaceCopy, prefix: string): void {
  const rename = (text: string) =>
    text
      .replaceAll('aaprobe', `${prefix}probe`)
      .replaceAll('Aaprobe', `${prefix[0]?.toUpperCase()}${prefix[1]}probe`);
  const name = rename('aaprobes');
  const folder = `modules/${name}`;
  cpSync(copy.path('modules/aaprobes'), copy.path(folder), {
    recursive: true,
    filter: (path) => !/aaprobes\/(dist|node_modules)$/.test(path),
  });
  for (const file of globSync(`${folder}/**/*`, { cwd: copy.root }).filter((each) =>
    statSync(copy.path(each)).isFile(),
  )) {
    copy.write(file, rename(copy.read(file)));
    renameSync(copy.path(file), copy.path(rename(file)));
  }
  symlinkSync(`../../${folder}`, copy.path(`node_modules/@mortise/${name}`));
  copy.replace(
    'apps/host/package.json',
    '"dependencies": {',
    `"dependencies": { "@mortise/${name}": "^0.1.0",`,
  );
}
