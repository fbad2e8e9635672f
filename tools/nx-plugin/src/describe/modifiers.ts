import { field as schemas } from '@mortise/core/contracts';
import type { Field } from './fields.ts';

const DELETE_RULES = ['restrict', 'cascade', 'setNull'] as const;
export type DeleteRule = (typeof DELETE_RULES)[number];

/** What may follow a field's type. */
export interface Modifiers {
  readonly modifiers: readonly ('unique' | 'indexed')[];
  readonly onDelete?: DeleteRule;
  readonly default?: string | number | boolean;
}

type BareField = Omit<Field, keyof Modifiers>;
type Invalid = (cause: string) => Error;

export function parseModifiers(
  field: BareField,
  words: readonly string[],
  invalid: Invalid,
): Modifiers {
  const modifiers = new Set<'unique' | 'indexed'>();
  let onDelete: DeleteRule | undefined;
  let fallback: Modifiers['default'] =
    field.type === 'boolean' && !field.optional ? false : undefined;
  for (const given of words) {
    const word = given.toLowerCase().replace(/[-_]/, '');
    const rule = DELETE_RULES.find((each) => each.toLowerCase() === word);
    const value = /^default\s*\((.*)\)$/i.exec(given)?.[1];
    if (rule && onDelete) throw invalid('choose one of :restrict, :cascade and :setNull');
    if (rule) onDelete = checkedRule(field, rule, invalid);
    else if (value !== undefined) fallback = parseDefault(field, value.trim(), invalid);
    else if (word === 'unique') modifiers.add('unique');
    else if (word === 'index' || word === 'indexed') modifiers.add('indexed');
    else {
      throw invalid(
        'after the type can come :unique or :indexed, :default(value), and for a relation :restrict, :cascade or :setNull',
      );
    }
  }
  if (modifiers.size > 0 && (field.type === 'many' || field.type === 'files'))
    throw invalid(`${field.type} has no column, so drop :${[...modifiers][0]}`);
  // A sequence is unique already.
  if (field.type === 'sequence') modifiers.clear();
  return { modifiers: [...modifiers], onDelete, default: fallback };
}

function checkedRule(
  { type, optional }: BareField,
  rule: DeleteRule,
  invalid: Invalid,
): DeleteRule {
  if (!['reference', 'user', 'many'].includes(type))
    throw invalid(`only reference, user and many take :${rule}`);
  if (rule === 'setNull' && type === 'many')
    throw invalid('a link cannot be null. Write :cascade, which removes the link');
  if (rule === 'setNull' && !optional) throw invalid(':setNull needs a "?" after the type');
  return rule;
}

function parseDefault(
  { type, args }: BareField,
  text: string,
  invalid: Invalid,
): Modifiers['default'] {
  const checked = <Value>(isValid: boolean, value: Value, expected: string): Value => {
    if (isValid) return value;
    throw invalid(`its default has to be ${expected}`);
  };
  switch (type) {
    case 'boolean':
      return checked(/^(true|false)$/.test(text), text === 'true', 'true or false');
    case 'enum':
      return checked(args.includes(text), text, `one of ${args.join(', ')}`);
    case 'integer': {
      const isValid = /^-?\d+$/.test(text) && schemas.integer().safeParse(Number(text)).success;
      return checked(isValid, Number(text), 'a whole number within 32 bits');
    }
    case 'string':
    case 'text':
    case 'bigint':
    case 'decimal':
    case 'date': {
      const { success } = schemas[type](...(args.map(Number) as [])).safeParse(text);
      return checked(success, text, `a value that fits the ${type}`);
    }
    default:
      throw invalid(`${type} takes no default. Make it optional with a "?"`);
  }
}
