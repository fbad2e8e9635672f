import type { EntityType } from '@mortise/db';
import { z } from 'zod';
import { CursorQuery } from '../../kernel/schemas/lists.ts';

interface EntityOptions extends Omit<EntityType, 'name' | 'label'> {
  /** The field that names a record for people. */
  readonly label: string;
}

/**
 * Publishes a model's records, so that other modules can refer to them with `belongsTo` or
 * `manyToMany` and no shared table. `name` is the full name of the model's table. The model's policy
 * holds for labels and searches too.
 *
 * @throws TypeError if the name is not `<schema>.<table>`, or the link is not a path.
 * @example
 * ```ts
 * import { defineEntity } from '@mortise/core/contracts';
 *
 * export const CustomerEntity = defineEntity('customers.customer', {
 *   label: 'name',
 *   search: ['name', 'email'],
 *   link: '/customers/:id',
 *   permission: 'customers.view',
 * });
 * ```
 */
export function defineEntity(name: string, options: EntityOptions): EntityType {
  if (!/^[a-z]\w*\.[a-z]\w*$/.test(name))
    throw new TypeError(`Name the entity "${name}" after its table, as "<schema>.<table>".`);
  if (options.link !== undefined && !/^\/(?![/\\])/.test(options.link))
    throw new TypeError(`Give the entity ${name} a link that is a path, such as "/customers/:id".`);
  // `can.typo` is undefined in plain JavaScript, which must not open the labels to everyone.
  if ('permission' in options && !options.permission)
    throw new TypeError(`The permission of the entity ${name} is undefined. Correct its name.`);
  return { name, ...options };
}

/** The entity of the current tenant's members, for `belongsTo` and `manyToMany`. */
export const Member: EntityType = { name: 'core.member', idType: 'text' };

/** The schema of a related record: its `id`, and a `label` that is null if the caller may not read it. */
export const Reference = z.object({ id: z.string(), label: z.string().nullable() });
/** A related record. Its `label` is null if the caller may not read it. */
export type Reference = z.output<typeof Reference>;

/**
 * The schema of a row's `allowed`: whether its policy lets the caller `update` and `delete` it, and
 * which of its fields are `readOnly`.
 */
export const Allowed = z.object({
  update: z.boolean(),
  delete: z.boolean(),
  readOnly: z.array(z.string()),
});
/** What a row's policy lets the caller do with it. */
export type Allowed = z.output<typeof Allowed>;

/** The query that a picker sends, for a repository's `choices`: `?search=…&cursor=…&pageSize=20`. */
export const ChoiceQuery = z.object({
  search: CursorQuery.shape.search,
  cursor: CursorQuery.shape.cursor,
  pageSize: CursorQuery.shape.pageSize,
});
/** A parsed query of a picker, with its defaults filled in. */
export type ChoiceQuery = z.output<typeof ChoiceQuery>;
