import type { List } from '@mortise/core';
import type { Output } from '../files/write-file.ts';
import { type Field, fieldsOf, isWritable } from '../import/fields.ts';
import type { Services } from '../import/uses.ts';

const FORMATS: Partial<Record<Field['kind'], string>> = {
  integer: '0',
  decimal: 'General',
  date: 'yyyy-mm-dd',
  timestamp: 'yyyy-mm-dd hh:mm:ss',
};

/** A file with only the headings of what the caller may write. */
export function templateOf(services: Services, list: List): Output {
  const fields = fieldsOf(services, list).filter((field) => isWritable(field) && field.isOffered);
  return {
    title: services.lists.describe(list).title,
    columns: fields.map(({ names, kind }) => ({ heading: names[0], format: FORMATS[kind] ?? '@' })),
    batches: [],
  };
}
