import { ConstraintError } from '@mortise/db';
import { type Filters, filterValue, MAX_FILTER_VALUES } from '@mortise/db/tooling';
import { z } from 'zod';
import type { MessageKey, MessageValues } from '../../kernel/names/names.ts';
import { coerce } from '../../kernel/schemas/coerce.ts';
import type { DeclaredColumn } from './columns.ts';

const MAX_TEXT_LENGTH = 500;
const isoDay = z.iso.date();

type Tests = Record<string, unknown>;

/** The schema of `filter`. Its values stay text, so that a job's payload can hold them. */
export function filterSchema(
  columns: readonly DeclaredColumn[],
  aliases: ReadonlyMap<string, string>,
): z.ZodType<Filters | undefined> {
  const filters = new Map(columns.map((column) => [column.key, column]));
  const shape = Object.fromEntries(
    columns.map((column) => [column.key, testsSchema(column).optional()]),
  );
  const spellOut = (given: unknown, context: z.RefinementCtx) => {
    if (!isObject(given)) return given;
    const spelledOut: Record<string, Tests> = {};
    for (const [name, value] of Object.entries(given)) {
      const column = filters.get(aliases.get(name) ?? name);
      const tests = column && testsOf(column, value);
      const unknown = Object.keys(tests ?? {}).find(
        (operator) => !column?.operators.includes(operator),
      );
      if (!column) refuse(context, [name], 'core.validation.unknownFilter', [...filters.keys()]);
      else if (unknown)
        refuse(context, [name, unknown], 'core.validation.unknownOperator', column.operators);
      else if (Object.keys(tests ?? {}).length > 0)
        spelledOut[column.key] = { ...spelledOut[column.key], ...tests };
    }
    return spelledOut;
  };
  const schema = z.preprocess(spellOut, z.object(shape)).optional().meta({ 'x-brackets': true });
  return schema as z.ZodType<Filters | undefined>;
}

function testsSchema(column: DeclaredColumn): z.ZodType {
  const value = valueSchema(column);
  const schemas: Record<string, z.ZodType> = {
    eq: value,
    in: z.array(value).max(MAX_FILTER_VALUES),
    gte: value,
    lte: value,
    empty: z.boolean(),
  };
  return z.object(
    Object.fromEntries(
      column.operators.map((operator) => [operator, (schemas[operator] as z.ZodType).optional()]),
    ),
  );
}

/** `paid` means `{ eq: 'paid' }`, and a blank value, as a form sends it, is no test. */
function testsOf(column: DeclaredColumn, given: unknown): Tests {
  const operator = Array.isArray(given) ? 'in' : 'eq';
  const tests = isObject(given) ? given : { [operator]: given };
  const entries = Object.entries(tests).flatMap(([name, value]) => {
    if (name === 'empty') return value === '' ? [] : [[name, coerce(z.boolean(), value)]];
    const values = (name === 'in' ? listOf(column, value) : [value])
      .map((each) => normalize(column, each))
      .filter((each) => each !== '' && each !== undefined);
    if (values.length === 0) return [];
    return [[name, name === 'in' ? values : values[0]]];
  });
  return Object.fromEntries(entries);
}

/** A lone value may be a list with commas. In text, they may also be part of one value. */
function listOf({ type }: DeclaredColumn, given: unknown): unknown[] {
  const [first, ...others] = [given].flat();
  if (typeof first !== 'string' || others.length > 0 || !first.includes(','))
    return [first, ...others];
  return [...(type === 'text' ? [first] : []), ...first.split(',')];
}

function normalize({ definition }: DeclaredColumn, value: unknown): unknown {
  if (value instanceof Date) return value.toJSON();
  if (!/^(string|number|boolean)$/.test(typeof value)) return value;
  const text = String(value).trim();
  const type = definition?.type;
  if (type?.kind === 'enum')
    return type.values.includes(text) ? text : coerce(z.enum(type.values), text);
  if (type?.kind === 'boolean') return String(coerce(z.boolean(), text));
  // An unescaped + in a query string arrives as a space.
  return type?.kind === 'timestamp' ? text.replace(/(?<=T[\d:.]+) (?=\d\d:\d\d$)/, '+') : text;
}

function valueSchema({ key, definition }: DeclaredColumn): z.ZodType {
  const type = definition?.type ?? { kind: 'text' };
  const text = z.string().max(MAX_TEXT_LENGTH);
  if (type.kind === 'enum') return z.enum(type.values);
  if (type.kind === 'boolean') return z.enum(['true', 'false']);
  if (type.kind === 'string' || type.kind === 'text') return text;
  const fits = (value: string) => {
    if (type.kind === 'timestamp' && isoDay.safeParse(value).success) return true;
    try {
      filterValue(key, type, value);
      return true;
    } catch (error) {
      if (error instanceof ConstraintError) return false;
      throw error;
    }
  };
  const params =
    type.kind === 'decimal' ? { whole: type.precision - type.scale, scale: type.scale } : {};
  return text.refine(fits, { message: MESSAGES[type.kind] ?? 'core.validation.invalid', params });
}

const MESSAGES: Record<string, MessageKey> = {
  integer: 'core.validation.integer',
  bigint: 'core.validation.integer',
  decimal: 'core.validation.decimal',
  date: 'core.validation.day',
  timestamp: 'core.validation.dayOrTime',
  uuid: 'core.validation.id',
  reference: 'core.validation.id',
};

function refuse(
  context: z.RefinementCtx,
  path: string[],
  message: MessageKey,
  choices: readonly string[],
): void {
  const params: MessageValues = { choices: choices.join(', ') };
  context.addIssue({ code: 'custom', path, message, params });
}

function isObject(value: unknown): value is Tests {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date)
  );
}
