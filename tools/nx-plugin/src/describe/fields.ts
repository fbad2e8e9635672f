import { column } from '@mortise/db';
import { camelCase, sentenceCase } from 'change-case';

export interface Field {
  readonly name: string;
  readonly label: string;
  readonly type: keyof typeof column;
  /** The length, the precision and scale, the enum's values or the reference's target. */
  readonly args: readonly string[];
  readonly optional: boolean;
  readonly modifiers: readonly ('unique' | 'indexed')[];
}

const ALIASES: Record<string, string> = {
  int: 'integer',
  bool: 'boolean',
  datetime: 'timestamp',
  ref: 'reference',
  references: 'reference',
};
const TAKEN =
  /^(id|version|tenantId|isDeleted|(created|updated|deleted)(At|By)|then|toJson|toJSON)$/;
const EXAMPLE =
  'such as "number:string:unique,amount:decimal(10,2),state:enum(draft|sent),notes:text?"';

export function parseFields(list: string | undefined): Field[] {
  // Commas in parentheses belong to a type.
  const parts = (list?.trim() || 'name:string').split(/,(?![^(]*\))/).filter((part) => part.trim());
  const fields = parts.map(parseField);
  const duplicate = fields.find(
    ({ name }, index) => fields.findIndex((other) => other.name === name) !== index,
  );
  if (duplicate) throw new Error(`The field "${duplicate.name}" is listed twice.`);
  if (fields.length === 0 || fields.length > 100)
    throw new Error(`List 1 to 100 fields, ${EXAMPLE}.`);
  return fields;
}

function parseField(text: string): Field {
  const invalid = (cause: string) => new Error(`"${text.trim()}" is not a field: ${cause}.`);
  const [given = '', typeText = 'string', ...rest] = text
    .replace('?', '')
    .split(':')
    .map((part) => part.trim());
  const name = camelCase(given, { mergeAmbiguousCharacters: true });
  if (!/^[a-z][a-zA-Z0-9]{0,39}$/.test(name) || /[^\w -]/.test(given))
    throw invalid('its name needs up to 40 ASCII letters and digits, and a letter first');
  if (TAKEN.test(name) || name in Object.prototype)
    throw invalid(`every model has "${name}" already, so choose another name`);

  const [, word = '', inner] = /^(\w+)\s*(?:\((.*)\))?$/.exec(typeText) ?? [];
  const typeName = word.toLowerCase();
  const type = (Object.hasOwn(ALIASES, typeName) ? ALIASES[typeName] : typeName) as Field['type'];
  if (!Object.hasOwn(column, type))
    throw invalid(`the types are ${Object.keys(column).join(', ')}, ${EXAMPLE}`);
  const args =
    inner?.split(/[|,]/).map((arg) => arg.trim()) ??
    (type === 'reference' ? [name.replace(/Id$/, '')] : []);
  const argumentError = checkArguments(type, args);
  if (argumentError) throw invalid(argumentError);

  const modifiers = rest.map((modifier) => modifier.toLowerCase().replace(/^index$/, 'indexed'));
  if (modifiers.some((modifier) => !/^(unique|indexed)$/.test(modifier)))
    throw invalid('after the type can come :unique or :indexed');
  const isBareReference = type === 'reference' && !name.endsWith('Id');
  if (isBareReference && TAKEN.test(`${name}Id`))
    throw invalid(`every model has "${name}Id" already, so choose another name`);
  return {
    name: isBareReference ? `${name}Id` : name,
    label: sentenceCase(type === 'reference' ? name.replace(/Id$/, '') : name),
    type,
    args,
    optional: text.includes('?'),
    modifiers: [...new Set(modifiers)] as Field['modifiers'],
  };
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
      return args.length === 1 ? undefined : 'name one entity or module, as in reference(invoice)';
    default:
      return args.length === 0 ? undefined : `${type} takes no arguments`;
  }
}

/** A value is also a translation key, where these suffixes would mark plural forms. */
function isEnumValue(value: string): boolean {
  return /^[a-zA-Z][\w-]*$/.test(value) && !/_(zero|one|two|few|many|other)$/.test(value);
}
