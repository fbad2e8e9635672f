import { NotFoundError } from '../../kernel/errors/domain-errors.ts';
import { cursorPaged } from '../../kernel/schemas/lists.ts';
import { type List, repositoryOf } from '../../services/lists/define-list.ts';
import { ChoiceQuery, Reference } from '../../services/records/entity.ts';
import { type Endpoint, endpoint } from '../../web/endpoints/endpoint.ts';
import type { LoadedModule } from '../loading/load-module.ts';
import { routesOf } from './contributions.ts';

type NamedEndpoint = LoadedModule['endpoints'][number];

/** Adds the routes that core and the modules' `listEndpoints` give to each list. */
export function withListEndpoints(modules: readonly LoadedModule[]): LoadedModule[] {
  const lists = modules.flatMap(({ definition }) => definition.lists ?? []);
  const declared = new Set(modules.flatMap(routesOf).map(shapeOf));
  return modules.map((module) => {
    const { definition, file } = module;
    const named = (list: List, endpoints: Readonly<Record<string, Endpoint | undefined>>) =>
      Object.entries(endpoints).flatMap(([verb, each]): NamedEndpoint[] =>
        each ? [{ name: verb + pascalCase(list.name), endpoint: each, file }] : [],
      );
    const added = [
      ...(definition.lists ?? []).flatMap((list) =>
        named(list, { findFilterChoicesOf: filterChoices(list) }),
      ),
      ...lists.flatMap((list) => named(list, definition.listEndpoints?.(list) ?? {})),
    ];
    // A module that had such a route before it had a list keeps it.
    const isFree = (each: NamedEndpoint) =>
      routesOf({ ...module, endpoints: [each] }).every((route) => !declared.has(shapeOf(route)));
    return { ...module, endpoints: [...module.endpoints, ...added.filter(isFree)] };
  });
}

function filterChoices(list: List): Endpoint | undefined {
  const keys = list.columns
    .filter(({ filter, type }) => filter && type.startsWith('reference'))
    .map(({ key }) => key);
  if (keys.length === 0) return undefined;
  return endpoint({
    prefix: list.api,
    route: 'GET /filters/:key',
    permission: list.permission,
    query: ChoiceQuery,
    returns: cursorPaged(Reference),
    handle({ params, query }) {
      if (!keys.includes(params.key)) throw new NotFoundError();
      return repositoryOf(list).choices(params.key, query);
    },
  });
}

function shapeOf({ method, path }: { method: string; path: string }): string {
  return `${method} ${path.replace(/:\w+/g, ':')}`.toLowerCase();
}

function pascalCase(name: string): string {
  return name.replace(/(?:^|[.-])(\w)/g, (_, letter: string) => letter.toUpperCase());
}
