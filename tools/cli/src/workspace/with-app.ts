import { type App, createApp } from '@mortise/core';
import type { Environment, Workspace } from './workspace.ts';

interface Options {
  /** Variables on top of the workspace's. */
  readonly environment?: Environment;
  readonly migrations?: boolean;
}

/** Runs a command's work in the app. It skips the start hooks, which would start workers and timers. */
export async function withApp<T>(
  workspace: Workspace,
  work: (app: App) => Promise<T>,
  { environment, migrations }: Options = {},
): Promise<T> {
  const app = await createApp({
    directory: workspace.hostDirectory,
    environment: { ...workspace.environment, LOG_LEVEL: 'error', ...environment },
  });
  await app.start({ hooks: false, migrations });
  return work(app).finally(() => app.stop());
}
