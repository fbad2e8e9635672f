import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CreateNodes, TargetConfiguration } from '@nx/devkit';

/** Adds `build:dev` and `watch` beside the `build` of @nx/vite, and `serve` for the host. */
export const createNodes: CreateNodes = [
  '**/vite.config.ts',
  (files, _options, { workspaceRoot }) =>
    files.flatMap((file) => {
      const root = dirname(file);
      const packageFile = join(workspaceRoot, root, 'package.json');
      if (!existsSync(packageFile)) return [];
      const isHost = root === 'apps/host';
      const targets: Record<string, TargetConfiguration> = {
        'build:dev': { command: 'vite build --mode development', options: { cwd: root } },
        watch: {
          command: 'vite build --mode development --watch',
          options: { cwd: root },
          continuous: true,
        },
        ...(isHost ? { serve: { command: 'mortise serve', continuous: true } } : {}),
      };
      return [[file, { projects: { [root]: { targets } } }] as const];
    }),
];
