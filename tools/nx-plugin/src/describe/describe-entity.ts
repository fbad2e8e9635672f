import { camelCase } from 'change-case';
import type { Entity, EntityField, Parent } from './entity.ts';
import { parseFields } from './fields.ts';
import { type Context, resolveFields } from './references.ts';

/** The entity that the options ask for, and those that it needs beside it. */
export async function describeEntity(
  context: Context,
  options: { readonly fields?: string; readonly owner?: string },
): Promise<{ entity: Entity; missing: Entity[] }> {
  const { fields, missing } = await resolveFields(context, parseFields(options.fields));
  const parent = parentOf(context, fields);
  const owner = options.owner === undefined ? undefined : ownerOf(context, fields, options.owner);
  if (owner && parent?.hasPolicy) {
    throw new Error(
      `${context.entity.table} follows the policy of ${parent.names.table}. Drop --owner, and add any further rule to its definePolicy.`,
    );
  }
  if (fields.every(({ type }) => type === 'sequence' || type === 'files'))
    throw new Error('A form needs something to fill in. Add a field such as "name:string".');
  const hasPages = context.entity.hasPages && !parent?.showsChild;
  return { entity: { ...context.entity, fields, owner, parent, hasPages }, missing };
}

function parentOf({ entity, module }: Context, fields: readonly EntityField[]): Parent | undefined {
  for (const field of fields) {
    const { type, target, optional, onDelete } = field;
    if (type !== 'reference' || optional || onDelete !== 'cascade') continue;
    if (target?.kind !== 'model' || !target.table) continue;
    const { names, table } = target;
    // Attachments need a detail page of their own, and a table in place needs something to edit.
    const others = fields.filter((other) => other !== field && other.type !== 'sequence');
    const fitsInPlace = others.length > 0 && others.every((other) => other.type !== 'files');
    const hasPage = !!module?.pages.includes(`${names.module}${names.subpath}/show`);
    const showsChild = entity.hasPages && hasPage && fitsInPlace;
    return { field, names, hasPolicy: !!table.policy, showsChild };
  }
  return undefined;
}

function ownerOf({ entity }: Context, fields: readonly EntityField[], given: string): string {
  const wanted = camelCase(given, { mergeAmbiguousCharacters: true });
  if (wanted === 'createdBy') {
    if (entity.mixins.includes('Audited')) return wanted;
    throw new Error('--owner createdBy needs the mixin audit. Add it to --mixins.');
  }
  const users = fields.filter(({ type, target }) => target?.kind === 'member' && type !== 'many');
  const found = users.find(({ name, key }) => wanted === name || wanted === key);
  if (found) return found.key;
  const choices = [...users.map(({ name }) => name), 'createdBy'].join(' or ');
  throw new Error(
    `--owner takes a field of the type user, and "${given}" is none. Write --owner ${choices}, or add a field such as "owner:user?".`,
  );
}
