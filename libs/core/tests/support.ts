import { createApp, defineModule } from '@mortise/core';
import { startTestApp, testApp } from '@mortise/testing';
import { onTestFinished } from 'vitest';

/** An app of modules that are defined in place, for a whole file. */
export const useApp = (modules, options) =>
  testApp(import.meta.dirname, { with: modules.map(defineModule), ...options });

/** The same, for one test. */
export async function boot(modules, options) {
  const app = await startTestApp(import.meta.dirname, {
    with: modules.map(defineModule),
    ...options,
  });
  onTestFinished(() => app.stop());
  return app;
}

/** The message with which a boot fails before it needs a database. */
export function bootError(modules, environment = {}) {
  return createApp({
    modules,
    environment: { DATABASE_URL: 'postgres://127.0.0.1:1/none', ...environment },
  }).then(
    (app) => app.stop().then(() => 'It booted.'),
    (error) => error.message,
  );
}
