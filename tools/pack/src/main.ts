import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '@mortise/cli';
import type { PackageIndex } from '@mortise/create';
import { projectTemplate } from './project-template.ts';
import { stage } from './stage.ts';

const workspace = Workspace.around(import.meta.dirname);
const inDist = (folder: string) => join(workspace.root, 'dist', folder);
const run = (command: string, args: string[], output: 'inherit' | 'ignore' = 'inherit') =>
  execFileSync(command, args, {
    cwd: workspace.root,
    stdio: ['ignore', output, 'inherit'],
  });

for (const folder of ['compiled', 'staged', 'packages'])
  rmSync(inDist(folder), { recursive: true, force: true });
mkdirSync(inDist('packages'), { recursive: true });
run(process.execPath, ['node_modules/.bin/tsc', '-p', 'tools/pack/tsconfig.emit.json']);

const sources = workspace.packages().filter((each) => !('private' in each));
const folders = sources.map((each) => stage(workspace.root, each));
run(
  'npm',
  ['pack', '--ignore-scripts', '--pack-destination', inDist('packages'), ...folders],
  'ignore',
);

const index: PackageIndex = {
  packages: sources.map(({ name, version = '', mortise, dependencies }) => ({
    name,
    version,
    file: `${name.slice(1).replace('/', '-')}-${version}.tgz`,
    module: mortise?.module,
    needs: Object.keys(dependencies ?? {}).filter((other) =>
      sources.some((each) => each.name === other),
    ),
  })),
  template: projectTemplate(workspace.root),
};
writeFileSync(join(inDist('packages'), 'index.json'), JSON.stringify(index, null, 2));
console.log(`Wrote ${sources.length} packages to dist/packages.`);
