import type { List } from '@mortise/core';
import type { MessageKey } from '@mortise/core/contracts';
import { choiceKeysOf, headingKeyOf } from '@mortise/core/tooling';
import {
  type ColumnType,
  hiddenFieldsOf,
  readOnlyFieldsOf,
  relationOf,
  relationsOf,
  type Table,
} from '@mortise/db/tooling';
import type { z } from 'zod';
import { fold } from '../values/fold.ts';
import type { Services } from './uses.ts';

type Shape = Readonly<Record<string, z.ZodType | undefined>>;
export type Relation = NonNullable<ReturnType<typeof relationOf>>;

/** What a thing is called: first in the caller's language, then in every other way. */
export type Names = readonly [own: string, ...others: string[]];

/** Something that a column of a file can stand for. */
export interface Field {
  /** Its key in the list, such as `customer`. */
  readonly key: string;
  /** Its name in the schemas and in the model, such as `customerId`. */
  readonly input: string;
  readonly names: Names;
  readonly kind: ColumnType['kind'];
  readonly relation?: Relation;
  readonly choices: ReadonlyMap<string, Names>;
  /** Its schema in a new record and in a change, as far as the caller may write it. */
  readonly create?: z.ZodType;
  readonly update?: z.ZodType;
  readonly isRequired: boolean;
  readonly isKey: boolean;
  /** Whether a template has it. */
  readonly isOffered: boolean;
}

/** The list's columns and the fields of its schemas, as far as the caller may see them. */
export function fieldsOf({ access, translator }: Services, list: List): Field[] {
  const { table } = list.model;
  const shapeFor = (step?: { permission: string; schema: z.ZodType }) =>
    step && access.can(step.permission) ? shapeOf(step.schema) : undefined;
  const createShape = shapeFor(list.options.create);
  const updateShape = shapeFor(list.options.update);
  const hidden = hiddenFieldsOf(table);
  const readOnly = ['id', ...table.managed, ...readOnlyFieldsOf(table)];
  const inputs = new Map([...relationsOf(table)].map(([key, each]) => [key, inputOf(key, each)]));
  const keyOf = (input: string) => inputs.keys().find((key) => inputs.get(key) === input) ?? input;
  const written = Object.keys({ ...createShape, ...updateShape })
    .filter((input) => !table.managed.has(input))
    .map(keyOf);
  const translations = (message: MessageKey) =>
    [translator.language, ...translator.languages]
      .map((language) => translator.in(language)(message))
      .filter((text) => text !== message);

  const keys = new Set([...list.columns.map(({ key }) => key), ...written, 'id']);
  return [...keys].flatMap((key) => {
    const input = inputs.get(key) ?? key;
    const relation = relationOf(table, key);
    if (hidden.includes(input) || relation?.kind === 'hasMany') return [];
    const definition = table.columns.get(input);
    const declared = list.columns.find((column) => column.key === key);
    const column = declared ?? { key, definition, type: 'text', operators: [] };
    const labels = translations(headingKeyOf(list, column));
    const choices = [...choiceKeysOf(list, column)].map(
      ([value, message]) => [value, namesOf(translations(message), value)] as const,
    );
    const create = readOnly.includes(input) ? undefined : createShape?.[input];
    const isRequired = !!create && !mayBeLeftOut(create) && !isNullable(create);
    return {
      key,
      input,
      names: namesOf(labels, key, input),
      kind: definition?.type.kind ?? 'text',
      relation,
      choices: new Map(choices),
      create,
      update: readOnly.includes(input) ? undefined : updateShape?.[input],
      isRequired,
      isKey: !!updateShape && isUnique(table, input),
      isOffered: !!declared || isRequired || labels.length > 0,
    };
  });
}

/** The fields that a change cannot leave out: they are required, or have a default. */
export function repeatedInputsOf({ options: { update } }: List): string[] {
  const entries = Object.entries(update ? shapeOf(update.schema) : {});
  return entries.flatMap(([input, schema]) =>
    schema && (!mayBeLeftOut(schema) || isWrappedIn('default', schema)) ? input : [],
  );
}

export function isWritable({ create, update }: Field): boolean {
  return !!(create ?? update);
}

export function isNullable(schema: z.ZodType): boolean {
  return isWrappedIn('nullable', schema);
}

/** Those that the text names best: in the caller's language, else exactly, else in any spelling. */
export function findByName<Item>(
  items: readonly Item[],
  namesOfItem: (item: Item) => Names,
  text: string,
): Item[] {
  const tests: ((names: Names) => boolean)[] = [
    ([own]) => own === text,
    (names) => names.includes(text),
    (names) => names.some((name) => name.toLowerCase() === text.toLowerCase()),
    (names) => names.some((name) => fold(name) === fold(text)),
  ];
  for (const test of tests) {
    const found = items.filter((item) => test(namesOfItem(item)));
    if (found.length > 0) return found;
  }
  return [];
}

function mayBeLeftOut(schema: z.ZodType): boolean {
  return ['optional', 'default', 'prefault'].some((type) => isWrappedIn(type, schema));
}

function isWrappedIn(type: string, schema: z.core.$ZodType): boolean {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === type) return true;
  if (def.type === 'pipe') return isWrappedIn(type, def.in) || isWrappedIn(type, def.out);
  return 'innerType' in def && isWrappedIn(type, def.innerType);
}

function namesOf(labels: readonly string[], key: string, alias = key): Names {
  return [labels[0] ?? key, ...new Set([...labels, key, alias])];
}

function inputOf(key: string, relation: Relation): string {
  if (relation.kind === 'hasMany') return key;
  return relation.kind === 'belongsTo' ? relation.field : relation.idsField;
}

function isUnique({ columns, options }: Table, field: string): boolean {
  const isAlone = (fields: readonly string[]) => fields.length === 1 && fields[0] === field;
  return field === 'id' || !!columns.get(field)?.unique || !!options.unique?.some(isAlone);
}

function shapeOf(schema: z.core.$ZodType): Shape {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'object':
      return def.shape as Shape;
    case 'pipe':
      return { ...shapeOf(def.out), ...shapeOf(def.in) };
    case 'intersection':
      return { ...shapeOf(def.left), ...shapeOf(def.right) };
    case 'union': {
      // Which of the fields a row needs depends on the row.
      const entries = def.options.flatMap((option) => Object.entries(shapeOf(option)));
      return Object.fromEntries(entries.map(([key, field]) => [key, field?.optional()]));
    }
    default:
      return 'innerType' in def ? shapeOf(def.innerType) : {};
  }
}
