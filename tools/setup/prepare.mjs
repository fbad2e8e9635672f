// npm runs this after every install. It packs only where npm prepares this repository as a git
// dependency, which it marks with this variable.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (process.env._PACOTE_NO_PREPARE_ && !existsSync('dist/packages/index.json')) {
  const command = 'npm run --silent build && node tools/pack/src/main.ts';
  process.exit(spawnSync(command, { stdio: 'inherit', shell: true }).status ?? 1);
}
