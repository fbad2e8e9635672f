import { sentenceCase } from 'change-case';
import type { Entity } from '../describe/entity.ts';

/** The entity's English text. It is no template, because it is merged into the module's `en.json`. */
export function messagesOf({ words, title, fields, hasPages }: Entity): object {
  const errors = { notFound: `There is no such ${words}.` };
  const enums = fields.filter(({ type }) => type === 'enum');
  const choices = enums.map(({ name, args }) => [
    name,
    Object.fromEntries(args.map((value) => [value, sentenceCase(value)])),
  ]);
  if (!hasPages) return { errors };
  return {
    title,
    new: `New ${words}`,
    edit: `Edit ${words}`,
    details: 'Details',
    empty: `No ${title.toLowerCase()} yet.`,
    confirmDelete: `Delete this ${words}?`,
    created: `The ${words} was created.`,
    saved: `The ${words} was saved.`,
    deleted: `The ${words} was deleted.`,
    fields: Object.fromEntries(fields.map(({ name, label }) => [name, label])),
    ...(enums.length > 0 && { choices: Object.fromEntries(choices) }),
    errors,
  };
}
