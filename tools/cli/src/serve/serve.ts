import { hash, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { type Package, readConfig, readPackage } from '@mortise/core/tooling';
import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { watch } from 'chokidar';
import { type Command, parse } from '../command.ts';
import { outdatedNames } from '../workspace/names.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Bundles } from './bundles.ts';
import { buildClientScript } from './dev-client.ts';
import { DevProxy } from './dev-proxy.ts';
import { ErrorReports } from './error-reports.ts';
import { HostProcess } from './host-process.ts';

const DEBOUNCE_MS = 40;
const WATCHED =
  /^(\.env|package-lock\.json|(apps|libs|modules)(\/[^/]+(\/(package\.json|vite\.config\.ts|src(\/.*)?))?)?)?$/;
const NOISE = /(names\.d\.ts|~|\.swp|\.tmp|\/4913)$|\/\./;
const BROWSER_ONLY =
  /\.(tsx|css)$|\/src\/(pages|slots|components)\/|vite\.config\.ts$|^libs\/ui\/|browser\.ts$/;
/** What a spare host has not read yet. */
const APP_SOURCE = /^(apps|modules)\/[^/]+\/src\//;

/** One process for the database, the host and every watcher. */
export const serve: Command = async ({ args, workspace, print }) => {
  parse(args, {});
  const config = readConfig(workspace.environment);
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  await using cleanUp = new AsyncDisposableStack();
  const bundles = new Bundles(print);
  const reports = new ErrorReports(workspace.root, bundles);
  const hostnames = [
    config.HOST,
    URL.parse(config.MORTISE_PUBLIC_URL ?? '')?.hostname ?? [],
  ].flat();
  const proxy = new DevProxy({
    clientScript: await buildClientScript(),
    builtFiles: bundles.builtFiles,
    reports,
    hostnames,
  });
  const url = await proxy.listen(config);
  cleanUp.defer(() => proxy.close());
  if (!config.DATABASE_URL)
    cleanUp.defer((await startEmbeddedPostgres(config.MORTISE_DATA_DIR)).stop);
  const host = new HostProcess(workspace, {
    publicUrl: url,
    onCrash: (failure) => proxy.publish({ failure }),
    onFailedRequest: (request) => reports.addRequest(request),
  });

  const changed = new Set<string>();
  // Chunk names count the edits of one run, so a page of an earlier run has to reload.
  const run = randomUUID();
  let restarts = 0;
  let edits = 0;
  let needsRestart = true;
  let isSpareOutdated = false;
  let timer: NodeJS.Timeout | undefined;
  let work: Promise<unknown> = Promise.resolve();

  async function applyChanges(): Promise<void> {
    const files = [...changed];
    const shouldRestart = needsRestart;
    if (isSpareOutdated) host.discardSpare();
    isSpareOutdated = false;
    changed.clear();
    needsRestart = false;
    const packages = ownPackages(workspace);
    for (const names of packages.map((each) => each.mortise && outdatedNames(each))) {
      if (names) writeFileSync(names.file, names.text);
    }
    await bundles.update(packages, files);
    if (shouldRestart) {
      restarts++;
      await host.restart();
    }
    edits++;
    proxy.publish({
      target: host.url,
      failure: host.failure ?? bundles.failure,
      revision: [hash('sha1', run + bundles.hostChunks.join()), restarts, edits].join('.'),
      chunks: bundles.chunks,
    });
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
    const affectsHost = event !== 'change' || !BROWSER_ONLY.test(relativePath(path));
    needsRestart ||= affectsHost;
    isSpareOutdated ||= affectsHost && !APP_SOURCE.test(relativePath(path));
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
  print(`${config.MORTISE_APP_NAME} is running at ${url}, and follows your edits.`);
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
