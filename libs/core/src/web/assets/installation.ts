import { statSync } from 'node:fs';
import { join } from 'node:path';
import {
  type AssetSource,
  assetPath,
  type Bundle,
  integrityOfFiles,
  readBundle,
} from './bundle.ts';
import { type HostManifest, manifestPath, readManifest } from './manifest.ts';

export interface InstallationSources {
  /** The package whose `dist/` holds the browser entry and the vendors. */
  readonly hostDirectory: string | undefined;
  readonly modules: readonly AssetSource[];
  /** In development, files change under a running host, so nothing has an integrity hash. */
  readonly isDevelopment: boolean;
}

/** What is built on this host's disk. */
export interface Installation {
  readonly host?: HostManifest;
  readonly hostIntegrity: Readonly<Record<string, string>>;
  readonly bundles: readonly Bundle[];
  /** The file of each asset, by its path below `/_content/`. */
  readonly files: ReadonlyMap<string, string>;
}

export function readInstallation(sources: InstallationSources): Installation {
  const { hostDirectory, modules, isDevelopment } = sources;
  const files = new Map<string, string>();
  const addFiles = (module: string, directory = '', names: readonly string[] = []) => {
    for (const name of names) files.set(assetPath(module, name), join(directory, 'dist', name));
  };
  const host = readManifest<HostManifest>(hostDirectory);
  addFiles('host', hostDirectory, host?.files);
  const bundles = modules.map((module) => {
    const bundle = readBundle(module, { withIntegrity: !isDevelopment });
    addFiles(module.name, module.packageDirectory, bundle.manifest?.files);
    return bundle;
  });
  const hostIntegrity = isDevelopment ? {} : integrityOfFiles(hostDirectory, host?.files);
  return { host, hostIntegrity, bundles, files };
}

/** Changes whenever the host or a module is built. */
export function buildTimesOf({ hostDirectory, modules }: InstallationSources): string {
  return [hostDirectory, ...modules.map((module) => module.packageDirectory)]
    .map((each) => each && statSync(manifestPath(each), { throwIfNoEntry: false })?.mtimeMs)
    .join();
}
