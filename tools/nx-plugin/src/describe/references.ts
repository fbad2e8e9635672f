import type { Tree } from '@nx/devkit';
import { kebabCase } from 'change-case';
import { type EntityNames, pluralOf, type ReferenceTarget, singularOf } from './entity.ts';
import type { Field } from './fields.ts';

/** `tables` are those that the module has already. */
export function resolveReferences(
  tree: Tree,
  entity: EntityNames,
  fields: readonly Field[],
  tables: readonly string[],
): Map<string, ReferenceTarget> {
  const moduleApi = entity.apiPath.slice(0, entity.apiPath.length - entity.subpath.length);
  const resolve = ({ name, args: [target = ''], optional }: Field): ReferenceTarget => {
    const one = singularOf(kebabCase(target));
    const many = pluralOf(kebabCase(target));
    const table = one.replaceAll('-', '_');
    if (table === entity.table && !optional)
      throw new Error(
        `${name} refers to its own table, so the first row could not be created. Make it optional with a "?".`,
      );
    if (table === entity.table) return { table, apiPath: entity.apiPath };
    if (tables.includes(table))
      return { table, apiPath: many === entity.module ? moduleApi : `${moduleApi}/${many}` };
    if (tree.exists(`modules/${many}/package.json`)) return { apiPath: `/api/${many}` };
    throw new Error(
      `${name} refers to "${target}", which is neither an entity of ${entity.module} nor a module. Generate that first, or use uuid.`,
    );
  };
  return new Map(
    fields.filter(({ type }) => type === 'reference').map((field) => [field.name, resolve(field)]),
  );
}
