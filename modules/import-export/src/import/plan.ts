import { InvalidError, type List } from '@mortise/core';
import type { ImportOptions } from '../contracts.ts';
import { type ColumnFormat, formatOf, formatQuestions, optionFor } from './column-format.ts';
import { type Field, isWritable } from './fields.ts';
import type { FileColumn, FileSummary, Question } from './file-summary.ts';
import { fieldsForHeading, fieldsResembling } from './headings.ts';
import type { Services } from './uses.ts';

export interface MappedColumn {
  readonly index: number;
  readonly column: FileColumn;
  readonly field: Field;
  readonly format: ColumnFormat;
}

/** What an import does with each row, once there are no questions. */
export interface Plan {
  readonly list: List;
  /** The cells of the header. */
  readonly headings: readonly string[];
  /** The columns that stand for a field, even a read-only one. */
  readonly recognized: readonly MappedColumn[];
  /** The columns that are written, and the key. */
  readonly mapped: readonly MappedColumn[];
  readonly key?: MappedColumn;
  readonly questions: readonly Question[];
}

interface Input {
  readonly list: List;
  readonly fields: readonly Field[];
  readonly summary: FileSummary;
  readonly options: ImportOptions;
}

export function planImport(services: Services, input: Input): Plan {
  const { list, fields, summary, options } = input;
  const { columns, question } = summary;
  if (question) return { list, headings: [], recognized: [], mapped: [], questions: [question] };

  const { t } = services.translator;
  const questions: Question[] = [];
  const recognized: MappedColumn[] = [];
  for (const [index, column] of columns.entries()) {
    const [field, ...others] = candidatesFor(column, fields, options);
    if (field && others.length === 0)
      recognized.push({ index, column, field, format: formatOf(column, options) });
    else if (field) questions.push(whichField(services, column, [field, ...others]));
  }
  const mapped = recognized.filter(({ field }) => isWritable(field) || field.key === options.key);
  for (const [field, rivals] of Map.groupBy(mapped, (each) => each.field))
    if (rivals.length > 1) questions.push(whichColumn(services, field, rivals));
  const free = fields.filter((field) => !recognized.some((each) => each.field === field));
  for (const column of columns) {
    const isSettled =
      optionFor(options.mapping, column) !== undefined ||
      fieldsForHeading(fields, column.heading).length > 0;
    const similar = isSettled ? [] : fieldsResembling(free.filter(isWritable), column.heading);
    if (similar.length > 0) questions.push(whichField(services, column, similar));
  }
  questions.push(...whatIsMissing(services, input, recognized));
  for (const { column, field, format } of mapped)
    questions.push(...formatQuestions(t, column, field, format));

  const key = mapped.find(({ field }) => field.key === options.key);
  const headings = columns.map(({ heading }) => heading);
  return { list, headings, recognized, mapped, key, questions };
}

/** Refuses options that name what is not there. Columns are known once the file has been read. */
export function checkNames(
  fields: readonly Field[],
  options: ImportOptions,
  columns?: readonly FileColumn[],
): void {
  const check = (option: string, given: readonly unknown[], known: readonly string[]) => {
    if (given.every((name) => name === null || known.some((each) => each === name))) return;
    const values = { choices: known.join(', ') || '–' };
    throw new InvalidError('core.validation.oneOf', { field: option, values, code: 'invalid' });
  };
  const keysOf = (some: readonly Field[]) => some.map(({ key }) => key);
  check('key', [options.key ?? null], keysOf(fields.filter(({ isKey }) => isKey)));
  check('mapping', Object.values(options.mapping ?? {}), keysOf(fields));
  const { mapping, decimal, dateOrder, century } = options;
  const unknown = Object.keys({ ...mapping, ...decimal, ...dateOrder, ...century }).find(
    (name) => columns && !columns.some((column) => column.name === name),
  );
  if (unknown !== undefined)
    throw new InvalidError('import-export.errors.noSuchColumn', { values: { name: unknown } });
}

function candidatesFor(
  column: FileColumn,
  fields: readonly Field[],
  { mapping = {} }: ImportOptions,
): Field[] {
  const chosen = optionFor(mapping, column);
  if (chosen !== undefined) return fields.filter(({ key }) => key === chosen);
  const taken = Object.values(mapping);
  return fieldsForHeading(fields, column.heading).filter(({ key }) => !taken.includes(key));
}

function whichField({ translator }: Services, { name }: FileColumn, fields: Field[]): Question {
  return {
    option: 'mapping',
    text: translator.t('import-export.questions.whichField', { column: name }),
    choices: [
      ...fields.map(({ key, names }) => ({
        label: fields.length > 1 ? `${names[0]} (${key})` : names[0],
        options: { mapping: { [name]: key } },
      })),
      { label: translator.t('import-export.leaveOut'), options: { mapping: { [name]: null } } },
    ],
  };
}

function whichColumn({ translator }: Services, field: Field, rivals: MappedColumn[]): Question {
  const leftOut = Object.fromEntries(rivals.map(({ column }) => [column.name, null]));
  return {
    option: 'mapping',
    text: translator.t('import-export.questions.whichColumn', { field: field.names[0] }),
    choices: rivals.map(({ column }) => ({
      label: describe(column),
      options: { mapping: { ...leftOut, [column.name]: field.key } },
    })),
  };
}

function whatIsMissing(
  { access, translator: { t } }: Services,
  { list, fields, summary, options }: Input,
  found: readonly MappedColumn[],
): Question[] {
  const has = (field: Field) => found.some((each) => each.field === field);
  const free = summary.columns.filter((column) => !found.some((each) => each.column === column));
  const byKey = fields
    .filter((field) => field.isKey && has(field))
    .map(({ key, names }) => ({
      label: t('import-export.answers.updateBy', { field: names[0] }),
      options: { key },
    }));
  const { create } = list.options;
  if (!options.key && !(create && access.can(create.permission)))
    return [{ option: 'key', text: t('import-export.questions.key'), choices: byKey }];

  // A file that updates may have only some of the fields.
  const needed = fields.filter((field) =>
    options.key ? field.key === options.key : field.isRequired,
  );
  const missing = needed.filter((field) => !has(field));
  if (missing.length === 0 && !found.some(({ field }) => isWritable(field)))
    return [{ option: 'mapping', text: t('import-export.questions.nothingMapped'), choices: [] }];
  return missing.map(({ key, names }) => ({
    option: 'mapping',
    text: t('import-export.questions.missing', { field: names[0] }),
    choices: [
      ...free.map((column) => ({
        label: describe(column),
        options: { mapping: { [column.name]: key } },
      })),
      ...(options.key ? [] : byKey),
    ],
  }));
}

function describe({ name, samples: [sample] }: FileColumn): string {
  return sample ? `${name} (${sample})` : name;
}
