// The entry of a host's process. It imports the dependencies ahead of time, and the app when told to.
import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import {
  enableCompileCache,
  flushCompileCache,
  type ResolveFnOutput,
  registerHooks,
} from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { RunnerMessage, RunnerSetup } from './runner-messages.ts';
import { toThrown } from './thrown.ts';

const LIBS = `${pathToFileURL('libs').href}/`;
const FLUSH_DELAY_MS = 1000;

const send = (message: RunnerMessage) => process.connected && process.send?.(message);
const exit = () => process.exit(0);
const isDependency = (url: string) => url.includes('/node_modules/') || url.startsWith(LIBS);

/** The same for imports that lead to the same file. Node would resolve each of them anew. */
function resolutionKey(specifier: string, parent = ''): string | undefined {
  if (!parent.startsWith('file:') || isDependency(parent)) return undefined;
  if (specifier.startsWith('.')) return new URL(specifier, parent).href;
  return `${parent.replace(/(.*\/src\/).*/, '$1')} ${specifier}`;
}

process.once('disconnect', exit);
enableCompileCache(join(process.cwd(), 'node_modules/.cache/mortise'));
const [{ entry, dependencies }] = (await once(process, 'message')) as [RunnerSetup];

const imported = new Set<string>();
const resolutions = new Map<string, ResolveFnOutput>();
let hasStarted = false;
const hooks = registerHooks({
  resolve(specifier, context, next) {
    const isPlainImport =
      [...context.conditions].includes('import') && !context.importAttributes?.type;
    const key = isPlainImport ? resolutionKey(specifier, context.parentURL) : undefined;
    const resolved = (key && resolutions.get(key)) || next(specifier, context);
    if (key) resolutions.set(key, { ...resolved, shortCircuit: true });
    if (!resolved.url.startsWith('file:')) return resolved;
    if (isDependency(resolved.url) && isPlainImport) imported.add(resolved.url);
    // A dependency imports a module's source, which may be edited before the start.
    if (!isDependency(resolved.url) && !hasStarted) exit();
    return resolved;
  },
});

// After a failure, a new process starts without this list and reports the cause.
for (const url of dependencies) await import(url).catch(exit);
send({ isWarm: true });
await once(process, 'message');
hasStarted = true;
process.off('disconnect', exit);

subscribe('mortise:request-failed', (message) => {
  const { error, requestId, route } = message as {
    error: unknown;
    requestId: string;
    route: string;
  };
  send({ failed: { requestId, route, thrown: toThrown(error) } });
});

process.argv[1] = entry;
await import(pathToFileURL(entry).href);
hooks.deregister();
send({ dependencies: [...imported] });
// The next host starts before this one exits, which is when Node would write the cache.
setTimeout(flushCompileCache, FLUSH_DELAY_MS).unref();
