import { type LoadedModule, routesOf } from '@mortise/core/tooling';
import { type EntityNames, entityNames, type Prefixes, singularOf } from './entity.ts';

export type LoadedTable = LoadedModule['tables'][number];

export function prefixesOf({ name, definition }: LoadedModule): Prefixes {
  return {
    api: definition.routePrefix ?? `/api/${name}`,
    view: (definition.viewPrefix ?? `/${name}`).replace(/\/$/, ''),
  };
}

export function tableNameOf(words: string): string {
  return singularOf(words).replaceAll('-', '_');
}

/** The table that a module is named after, or else its only one. */
export function mainTableOf({ name, tables }: LoadedModule): LoadedTable | undefined {
  const named = tables.find(({ table }) => table.name === tableNameOf(name));
  return named ?? (tables.length === 1 ? tables[0] : undefined);
}

/** The names that the generator gave, or would have given, to a module's entity. */
export function namesOfTable(module: LoadedModule, loaded: LoadedTable): EntityNames {
  const names = entityNames(module.name, loaded.table.name.replaceAll('_', '-'), {
    isFirst: loaded.table === mainTableOf(module)?.table,
    prefixes: prefixesOf(module),
  });
  const { name: table, fullName } = loaded.table;
  return { ...names, table, fullName, Model: loaded.model.name };
}

export function hasDetailPage(module: LoadedModule, { viewPath }: EntityNames): boolean {
  return routesOf(module).some(
    ({ path, endpoint }) => endpoint.kind === 'view' && path === `${viewPath}/:id`,
  );
}
