import { writeFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { type Package, readConfig, readPackage } from '@mortise/core/tooling';
import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { watch } from 'chokidar';
import { type Command, parse } from '../command.ts';
import { outdatedNames } from '../workspace/names.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Bundles } from './bundles.ts';
import { DevProxy } from './dev-proxy.ts';
import { HostProcess } from './host-process.ts';

const DEBOUNCE_MS = 40;
const WATCHED =
  /^(\.env|package-lock\.json|(apps|libs|modules)(\/[^/]+(\/(package\.json|vite\.config\.ts|src(\/.*)?))?)?)?$/;
const NOISE = /(names\.d\.ts|~|\.swp|\.tmp|\/4913)$|\/\./;
const BROWSER_ONLY =
  /\.(tsx|css)$|\/src\/(pages|slots|components)\/|vite\.config\.ts$|^libs\/ui\/|browser\.ts$/;

/** One process for the database, the host and every watcher. */
export const serve: Command = async ({ args, workspace, print }) => {
  parse(args, {});
  const config = readConfig(workspace.environment);
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  await using cleanUp = new AsyncDisposableStack();
  const proxy = new DevProxy();
  const url = await proxy.listen(config);
  cleanUp.defer(() => proxy.close());
  if (!config.DATABASE_URL)
    cleanUp.defer((await startEmbeddedPostgres(config.MORTISE_DATA_DIR)).stop);
  const host = new HostProcess(workspace, url, (failure) => proxy.publish({ failure }));
  const bundles = new Bundles(print);

  const changed = new Set<string>();
  let needsRestart = true;
  let timer: NodeJS.Timeout | undefined;
  let work: Promise<unknown> = Promise.resolve();

  async function applyChanges(): Promise<void> {
    const files = [...changed];
    const shouldRestart = needsRestart;
    changed.clear();
    needsRestart = false;
    const packages = ownPackages(workspace);
    for (const names of packages.map((each) => each.mortise && outdatedNames(each))) {
      if (names) writeFileSync(names.file, names.text);
    }
    await bundles.update(packages, files);
    if (shouldRestart) await host.restart();
    proxy.publish({ target: host.url, failure: host.failure ?? bundles.failure });
  }
  const schedule = () => {
    work = work.then(applyChanges).catch((error) => {
      print(error.message);
      proxy.publish({ target: host.url, failure: error.message });
    });
    proxy.holdUntil(work);
  };

  const relativePath = (path: string) => relative(workspace.root, path).replaceAll(sep, '/');
  const watcher = watch(workspace.root, {
    ignoreInitial: true,
    ignored: (path) => !WATCHED.test(relativePath(path)) || NOISE.test(relativePath(path)),
  });
  watcher.on('all', (event, path) => {
    changed.add(path);
    // The host learns which pages there are when it boots.
    needsRestart ||= event !== 'change' || !BROWSER_ONLY.test(relativePath(path));
    clearTimeout(timer);
    timer = setTimeout(schedule, DEBOUNCE_MS);
  });
  cleanUp.defer(async () => {
    await watcher.close();
    clearTimeout(timer);
    await work;
    await host.stop();
  });

  schedule();
  await work;
  print(`${config.MORTISE_APP_NAME} is running at ${url}, and reloads when you edit.`);
  await stopped;
  return 0;
};

function ownPackages(workspace: Workspace): Package[] {
  const host = readPackage(workspace.hostDirectory);
  return [
    host,
    ...workspace.packages().filter(({ name, mortise }) => mortise && host.dependencies?.[name]),
  ];
}
