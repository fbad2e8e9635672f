import { column } from '@mortise/db';
import { camelCase, sentenceCase } from 'change-case';
import pluralize from 'pluralize';
import { type Modifiers, parseModifiers } from './modifiers.ts';

export interface Field extends Modifiers {
  /** Its name in the model, such as `customer`. */
  readonly name: string;
  /** Its name in requests and forms, such as `customerId`. */
  readonly key: string;
  readonly label: string;
  readonly type: keyof typeof column | 'user' | 'many' | 'files';
  /** The length, the precision and scale, the enum's values or the relation's target. */
  readonly args: readonly string[];
  readonly optional: boolean;
}

const TYPES = [...Object.keys(column), 'user', 'many', 'files'];
const ALIASES: Record<string, string> = {
  int: 'integer',
  bool: 'boolean',
  datetime: 'timestamp',
  ref: 'reference',
  references: 'reference',
};
const TAKEN =
  /^(id|version|tenantId|isDeleted|allowed|(created|updated|deleted)(At|By)|then|toJson|toJSON)$/;
const EXAMPLE =
  'such as "number:string:unique,amount:decimal(10,2),state:enum(draft|sent),notes:text?"';

// What stands in parentheses belongs to a type or a default.
const COMMA = /,(?![^(]*\))/;
const COLON = /:(?![^(]*\))/;
const QUESTION_MARK = /\?(?![^(]*\))/;

export function parseFields(list: string | undefined): Field[] {
  const parts = (list?.trim() || 'name:string').split(COMMA).filter((part) => part.trim());
  const fields = parts.map(parseField);
  const names = fields.flatMap(({ name, key }) => [...new Set([name, key])]);
  const duplicate = names.find((name, index) => names.indexOf(name) !== index);
  if (duplicate) throw new Error(`The field "${duplicate}" is listed twice.`);
  if (fields.length === 0 || fields.length > 100)
    throw new Error(`List 1 to 100 fields, ${EXAMPLE}.`);
  return fields;
}

function parseField(text: string): Field {
  const invalid = (cause: string) => new Error(`"${text.trim()}" is not a field: ${cause}.`);
  const [given = '', typeText = 'string', ...rest] = text
    .replace(QUESTION_MARK, '')
    .split(COLON)
    .map((part) => part.trim());
  const written = camelCase(given, { mergeAmbiguousCharacters: true });
  if (!/^[a-z][a-zA-Z0-9]{0,39}$/.test(written) || /[^\w -]/.test(given))
    throw invalid('its name needs up to 40 ASCII letters and digits, and a letter first');

  const [, word = '', inner] = /^(\w+)\s*(?:\((.*)\))?$/.exec(typeText) ?? [];
  const typeName = word.toLowerCase();
  const type = (Object.hasOwn(ALIASES, typeName) ? ALIASES[typeName] : typeName) as Field['type'];
  if (!TYPES.includes(type)) throw invalid(`the types are ${TYPES.join(', ')}, ${EXAMPLE}`);

  const { name, key } = namesOf(written, type);
  const taken = [name, key].find((each) => TAKEN.test(each) || each in Object.prototype);
  if (taken) throw invalid(`every model has "${taken}" already, so choose another name`);

  const namesTarget = type === 'reference' || type === 'many';
  const args = inner?.split(/[|,]/).map((arg) => arg.trim()) ?? (namesTarget ? [name] : []);
  const argumentError = checkArguments(type, args);
  if (argumentError) throw invalid(argumentError);

  const isMarked = QUESTION_MARK.test(text);
  if (isMarked && type === 'sequence') throw invalid('every row gets a number, so drop the "?"');
  // A list can be empty anyway.
  const optional = isMarked && type !== 'many' && type !== 'files';
  const field = { name, key, label: sentenceCase(name), type, args, optional };
  return { ...field, ...parseModifiers(field, rest, invalid) };
}

function namesOf(written: string, type: Field['type']): { name: string; key: string } {
  if (type === 'reference' || type === 'user') {
    const name = written.replace(/Id$/, '');
    return { name, key: `${name}Id` };
  }
  if (type !== 'many') return { name: written, key: written };
  const name = written.endsWith('Ids') ? pluralize.plural(written.slice(0, -3)) : written;
  return { name, key: `${name.replace(/[A-Z]?[a-z]+$/, (last) => pluralize.singular(last))}Ids` };
}

/** Returns what is wrong with a type's arguments, if anything. */
function checkArguments(type: Field['type'], args: readonly string[]): string | undefined {
  const numbers = args.map((arg) => (/^\d+$/.test(arg) ? Number(arg) : Number.NaN));
  switch (type) {
    case 'string': {
      const [length = 1] = numbers;
      const isValid = args.length <= 1 && length >= 1 && length <= 10_000;
      return isValid ? undefined : 'a length is from 1 to 10000, as in string(80)';
    }
    case 'decimal': {
      const [precision = 12, scale = 0] = numbers;
      const isValid = [0, 2].includes(args.length) && precision <= 100 && scale < precision;
      return isValid ? undefined : 'give more digits than places, as in decimal(10,2)';
    }
    case 'enum': {
      const isValid =
        args.length > 0 && args.every(isEnumValue) && new Set(args).size === args.length;
      return isValid ? undefined : 'list distinct words, as in enum(draft|sent)';
    }
    case 'reference':
    case 'many':
      return args.length === 1 && args[0]
        ? undefined
        : `name one entity or module, as in ${type}(invoice)`;
    default:
      return args.length === 0 ? undefined : `${type} takes no arguments`;
  }
}

/** A value is also a translation key, where these suffixes would mark plural forms. */
function isEnumValue(value: string): boolean {
  return /^[a-zA-Z][\w-]*$/.test(value) && !/_(zero|one|two|few|many|other)$/.test(value);
}
