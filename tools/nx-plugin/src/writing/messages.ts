import { sentenceCase } from 'change-case';
import type { Entity, EntityField } from '../describe/entity.ts';
import { modelKeyOf } from '../describe/targets.ts';

/** The entity's English text. It is no template, because it is merged into the module's `en.json`. */
export function messagesOf({ words, title, fields, hasPages, parent }: Entity): object {
  const errors = { notFound: `There is no such ${words}.` };
  if (!hasPages && !parent?.showsChild) return { title, ...fieldMessages(fields), errors };
  return {
    title,
    new: `New ${words}`,
    ...(hasPages && { edit: `Edit ${words}`, details: 'Details' }),
    empty: `No ${title.toLowerCase()} yet.`,
    ...(hasPages && { confirmDelete: `Delete this ${words}?` }),
    created: `The ${words} was created.`,
    saved: `The ${words} was saved.`,
    deleted: `The ${words} was deleted.`,
    ...fieldMessages(fields),
    errors,
  };
}

export function fieldMessages(fields: readonly EntityField[]): Record<string, object> {
  const enums = fields.filter(({ type }) => type === 'enum');
  const choices = enums.map(({ name, args }) => [
    name,
    Object.fromEntries(args.map((value) => [value, sentenceCase(value)])),
  ]);
  return {
    fields: Object.fromEntries(fields.map((field) => [modelKeyOf(field), field.label])),
    ...(enums.length > 0 && { choices: Object.fromEntries(choices) }),
  };
}
