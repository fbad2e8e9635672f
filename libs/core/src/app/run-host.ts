import { DbError } from '@mortise/db';
import { readConfig } from '../kernel/config/config.ts';
import { readEnvironment } from '../kernel/config/environment.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import type { App } from './app.ts';
import { type AppOptions, createApp } from './create-app.ts';
import { listen } from './listen.ts';

/** Runs an app as this process: serves until a signal, and exits with a clear line on failure. */
export async function runHost(options: AppOptions): Promise<void> {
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
  // Before anything is migrated or a first password is printed.
  await (await listen(() => {}, config)).close();
  const app = await createApp(options);
  await app.start();
  const address = await app.listen().catch(async (error) => {
    await app.stop();
    throw error;
  });
  if (config.MORTISE_DEV && process.send) process.send({ address });
  else console.log(`${config.MORTISE_APP_NAME} is running at ${address}`);
  return app;
}

export function reportFailure(error: unknown): void {
  console.error(error instanceof SetupError || error instanceof DbError ? error.message : error);
}
