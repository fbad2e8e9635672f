import type { Tree } from '@nx/devkit';
import { kebabCase } from 'change-case';
import { pluralOf, type ReferenceTarget, singularOf, type spell } from './entity.ts';
import type { Field } from './fields.ts';

/** `tables` are those that the module has already. */
export function resolveReferences(
  tree: Tree,
  entity: ReturnType<typeof spell>,
  fields: readonly Field[],
  tables: readonly string[],
): Map<string, ReferenceTarget> {
  const moduleApi = entity.api.slice(0, entity.api.length - entity.below.length);
  const resolve = ({ name, args: [target = ''], optional }: Field): ReferenceTarget => {
    const [one, many] = [singularOf(kebabCase(target)), pluralOf(kebabCase(target))];
    const table = one.replaceAll('-', '_');
    if (table === entity.table && !optional)
      throw new Error(`The first row could refer to no other. Make ${name} optional with a "?".`);
    if (table === entity.table) return { table, api: entity.api };
    if (tables.includes(table))
      return { table, api: many === entity.module ? moduleApi : `${moduleApi}/${many}` };
    if (tree.exists(`modules/${many}/package.json`)) return { api: `/api/${many}` };
    throw new Error(
      `${name} refers to "${target}", which is neither an entity of ${entity.module} nor a module. Generate that first, or use uuid.`,
    );
  };
  return new Map(
    fields.filter(({ type }) => type === 'reference').map((field) => [field.name, resolve(field)]),
  );
}
