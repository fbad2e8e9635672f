import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type MigrationSource, relationsOf, type Table, TableModel } from '@mortise/db/tooling';
import { diagnostic } from '../../kernel/errors/diagnostic.ts';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { Catalogs } from '../../services/translations/catalog.ts';
import { type ModuleManifest, readManifest } from '../../web/assets/manifest.ts';
import { type Endpoint, isEndpoint } from '../../web/endpoints/endpoint.ts';
import type { ModuleDefinition } from '../definition/define-module.ts';
import { componentNames, sourceFiles } from './conventions.ts';
import type { Package } from './discover.ts';
import { readCatalogs } from './read-catalogs.ts';
import { readIcons } from './read-icons.ts';

/** A module's definition, with what was found beside it by convention. */
export interface LoadedModule {
  readonly name: string;
  readonly version: string;
  readonly definition: ModuleDefinition;
  readonly file: string;
  /** The folder of `file`. A module that is defined in place has none, and no package. */
  readonly directory?: string;
  readonly package?: Package;
  readonly endpoints: readonly { name: string; endpoint: Endpoint; file: string }[];
  readonly tables: readonly {
    table: Table;
    model: typeof TableModel;
    related: string[];
    file: string;
  }[];
  readonly catalogs: Catalogs;
  readonly icons: Readonly<Record<string, string>>;
  readonly pages: readonly string[];
  readonly slots: readonly string[];
}

const CODE = /\.(ts|js)$/;
const FEATURE_ENDPOINT = /(^|\/)endpoint\.(ts|js)$/;
const CORE_DIRECTORY = join(import.meta.dirname, '../..');

export async function loadModule(source: Package | ModuleDefinition): Promise<LoadedModule> {
  if (!('directory' in source)) return definedInPlace(source, source.name);
  const entry = source.exports?.['.'];
  const file = join(
    source.directory,
    typeof entry === 'object' ? entry.default : (entry ?? 'src/module.ts'),
  );
  const definition = (await importFile(file)).default as ModuleDefinition | undefined;
  if (typeof definition !== 'object') {
    throw new SetupError([
      diagnostic(
        'module-broken',
        file,
        'It has no default export.',
        'Add export default defineModule({ … }).',
      ),
    ]);
  }
  const directory = dirname(file);
  // A packed module has its pages only as a bundle.
  const built = file.endsWith('.js') ? readManifest<ModuleManifest>(source.directory) : undefined;
  const inPlace = definedInPlace({ version: source.version, ...definition }, file);
  return {
    ...inPlace,
    directory,
    package: source,
    endpoints: [...inPlace.endpoints, ...(await findEndpoints(directory))],
    tables: await findTables(directory),
    catalogs: readCatalogs(definition.name, directory),
    icons: readIcons(definition.name, directory),
    pages: built ? Object.keys(built.pages) : componentNames(definition.name, directory, 'pages'),
    slots: built?.slots ?? componentNames(definition.name, directory, 'slots'),
  };
}

/** The framework's own messages, in the form of a module. */
export function loadCore(): LoadedModule {
  return {
    ...definedInPlace({ name: 'core' }, 'core'),
    directory: CORE_DIRECTORY,
    catalogs: readCatalogs('core', CORE_DIRECTORY),
  };
}

/** The framework's migrations, and then those of the modules. */
export function migrationsOf(modules: readonly LoadedModule[]): MigrationSource[] {
  return [{ name: 'mortise', directory: CORE_DIRECTORY }, ...modules].flatMap(
    ({ name, directory }) =>
      directory ? { module: name, directory: join(directory, 'migrations') } : [],
  );
}

function definedInPlace(definition: ModuleDefinition, file: string): LoadedModule {
  const endpoints = (definition.endpoints ?? []).map((endpoint, index) => ({
    name: `endpoint${index + 1}`,
    endpoint,
    file,
  }));
  const { name, version = '0.0.0' } = definition;
  return {
    name,
    version,
    definition,
    file,
    endpoints,
    tables: [],
    catalogs: new Map(),
    icons: {},
    pages: [],
    slots: [],
  };
}

async function findEndpoints(directory: string): Promise<LoadedModule['endpoints']> {
  const exported = [
    ...(await exportsIn(join(directory, 'endpoints'))),
    ...(await exportsIn(join(directory, 'features'), FEATURE_ENDPOINT)),
  ];
  return exported.flatMap(({ name, value, file }) =>
    isEndpoint(value) ? { name, endpoint: value, file } : [],
  );
}

async function findTables(directory: string): Promise<LoadedModule['tables']> {
  const exported = await exportsIn(join(directory, 'models'));
  return exported.flatMap(({ value, file }) =>
    isModel(value) ? { table: value.table, model: value, related: relatedTables(value), file } : [],
  );
}

async function exportsIn(
  directory: string,
  pattern = CODE,
): Promise<{ name: string; value: unknown; file: string }[]> {
  const found = new Map<unknown, { name: string; value: unknown; file: string }>();
  for (const file of sourceFiles(directory, pattern).map((name) => join(directory, name))) {
    for (const [name, value] of Object.entries(await importFile(file))) {
      if (!found.has(value)) found.set(value, { name, value, file });
    }
  }
  return [...found.values()];
}

async function importFile(file: string): Promise<Record<string, unknown>> {
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    const place = /^(?:file:\/\/)?\/.+:\d+$/m.exec((error as Error).stack ?? '')?.[0];
    const message = `It cannot be loaded: ${(error as Error).message}${place ? ` (${place})` : ''}`;
    throw new SetupError([
      diagnostic('module-broken', file, message, 'Correct the code; tsc may say more.'),
    ]);
  }
}

function isModel(value: unknown): value is typeof TableModel {
  return typeof value === 'function' && value.prototype instanceof TableModel;
}

function relatedTables(model: typeof TableModel): string[] {
  try {
    relationsOf(model.table);
  } catch {
    // The checks report it, with the model's file.
    return [];
  }
  return Object.values(model.getRelations()).flatMap((relation) =>
    [relation.relatedModelClass.tableName, relation.joinTable ?? []].flat(),
  );
}
