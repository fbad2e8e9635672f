import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** Formats code with the workspace's Biome. Without Biome, it returns the code unchanged. */
export function formatted(root: string, path: string, text: string): string {
  try {
    const biome = createRequire(join(root, 'package.json')).resolve('@biomejs/biome/bin/biome');
    const args = [biome, 'check', '--write', `--stdin-file-path=${path}`];
    return (
      spawnSync(process.execPath, args, { cwd: root, input: text, encoding: 'utf8' }).stdout || text
    );
  } catch {
    return text;
  }
}
