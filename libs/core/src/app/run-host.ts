import { setFlagsFromString } from 'node:v8';
import { DbError } from '@mortise/db';
import { type HostConfig, readConfig } from '../kernel/config/config.ts';
import { readEnvironment } from '../kernel/config/environment.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import type { App } from './app.ts';
import type { AppOptions } from './app-options.ts';
import { createApp } from './create-app.ts';
import { listen } from './listen.ts';

/**
 * Runs an app as this process. It serves until a signal and then shuts down gracefully. If the boot
 * fails, it prints the cause and exits with 1.
 *
 * @example
 * ```ts
 * import { dirname } from 'node:path';
 * import { runHost } from '@mortise/core';
 *
 * await runHost({ directory: dirname(import.meta.dirname) });
 * ```
 */
export async function runHost(options: AppOptions): Promise<void> {
  // By default V8 lets the heap reach four times what is in use before it collects it, so a long
  // import or export would add that much garbage to the host.
  setFlagsFromString('--heap-growing-percent=25');
  const started = start(options).catch((error) => {
    reportFailure(error);
    process.exit(1);
  });
  // A signal during the boot waits for it, so that the database is not left running.
  const stop = async () => {
    await (await started).stop();
    process.exit(0);
  };
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, stop);
  await started;
}

async function start(options: AppOptions): Promise<App> {
  const config = readConfig(options.environment ?? readEnvironment());
  await checkPortIsFree(config);
  const app = await createApp(options);
  await app.start();
  const url = await app.listen().catch(async (error) => {
    await app.stop();
    throw error;
  });
  if (config.MORTISE_DEV && process.send) process.send({ url });
  else console.log(`${config.MORTISE_APP_NAME} is running at ${url}`);
  return app;
}

/** Fails the boot before anything is migrated or a first password is printed. */
async function checkPortIsFree(config: HostConfig): Promise<void> {
  const probe = await listen(() => {}, config);
  await probe.close();
}

export function reportFailure(error: unknown): void {
  console.error(error instanceof SetupError || error instanceof DbError ? error.message : error);
}
