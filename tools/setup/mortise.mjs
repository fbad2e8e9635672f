#!/usr/bin/env node
// The repository's own command. Installed from a git URL, it can only create a project.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const path = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
const run = (command, args, cwd) => spawnSync(command, args, { stdio: 'inherit', cwd }).status ?? 1;
const args = process.argv.slice(2);

if (existsSync(path('tools/cli'))) {
  const installedNode = path('node_modules/.bin/node');
  // A production install has no Node of its own, and must not be turned into a development one.
  const isProduction =
    !existsSync(installedNode) &&
    existsSync(path('node_modules/@mortise/cli')) &&
    Number.parseInt(process.versions.node, 10) >= 24;
  const node = isProduction ? process.execPath : installedNode;
  if (!existsSync(node)) run(process.execPath, ['tools/setup/install.mjs'], path(''));
  process.exitCode = run(node, [path('tools/cli/src/main.ts'), ...args]);
} else {
  const { createProject } = await import('../../dist/staged/create/lib/index.js');
  process.exitCode = createProject(
    args[0] === 'new' ? args.slice(1) : [],
    process.cwd(),
    console.log,
  );
}
