import { existsSync, globSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  decodeText,
  hostModulePackages,
  type LoadedModule,
  loadModule,
  openDatabase,
  type Package,
  readConfig,
  readEnvironment,
  readPackage,
  SetupError,
  withListEndpoints,
} from '@mortise/core/tooling';
import type { Database } from '@mortise/db';

export type Environment = ReturnType<typeof readEnvironment>;

export class Workspace {
  readonly root: string;
  readonly hostDirectory: string;
  readonly #readEnvironment: (file: string) => Environment;

  constructor(root: string, read: (file: string) => Environment = readEnvironment) {
    this.root = realpathSync(root);
    this.hostDirectory = join(this.root, 'apps/host');
    this.#readEnvironment = read;
  }

  static around(directory: string, read?: (file: string) => Environment): Workspace {
    if (existsSync(join(directory, 'apps/host/package.json')))
      return new Workspace(directory, read);
    if (dirname(directory) !== directory) return Workspace.around(dirname(directory), read);
    throw new SetupError('Run this inside a workspace, which has apps/host/package.json.');
  }

  /** The variables that the host would get if it were started from the workspace's root. */
  get environment(): Environment {
    const environment = this.#readEnvironment(join(this.root, '.env'));
    return {
      ...environment,
      MORTISE_DATA_DIR: resolve(this.root, readConfig(environment).MORTISE_DATA_DIR),
    };
  }

  /** The packages whose source is here, as opposed to installed ones. */
  packages(): Package[] {
    const { workspaces = [] } = JSON.parse(
      decodeText(readFileSync(join(this.root, 'package.json'))),
    );
    const files = globSync(
      workspaces.map((pattern: string) => `${pattern}/package.json`),
      { cwd: this.root },
    );
    return files.sort().map((file) => readPackage(join(this.root, dirname(file))));
  }

  hostPackages(): Package[] {
    return hostModulePackages(this.hostDirectory);
  }

  async modules(): Promise<LoadedModule[]> {
    return withListEndpoints(await Promise.all(this.hostPackages().map(loadModule)));
  }

  /** Loads a module by name, from the workspace or from the host's dependencies. */
  async module(name: string): Promise<LoadedModule> {
    const candidates = [...this.packages(), ...this.hostPackages()].filter(
      ({ mortise }) => mortise,
    );
    const found = candidates.find(({ mortise }) => mortise?.module === name.trim().toLowerCase());
    if (found) return loadModule(found);
    const names = [...new Set(candidates.map(({ mortise }) => mortise?.module))];
    throw new SetupError(
      `There is no module or command "${name}". The modules are ${names.join(', ')}; see also "mortise help".`,
    );
  }

  async withDatabase<T>(
    modules: readonly Pick<LoadedModule, 'name'>[],
    work: (database: Database) => Promise<T>,
  ): Promise<T> {
    const { database, close } = await openDatabase(readConfig(this.environment), modules);
    return work(database).finally(close);
  }
}
