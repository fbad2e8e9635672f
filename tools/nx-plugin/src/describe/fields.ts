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
  const twice = fields.find(
    ({ name }, index) => fields.findIndex((other) => other.name === name) !== index,
  );
  if (twice) throw new Error(`The field "${twice.name}" is listed twice.`);
  if (fields.length === 0 || fields.length > 100)
    throw new Error(`List 1 to 100 fields, ${EXAMPLE}.`);
  return fields;
}

function parseField(text: string): Field {
  const refuse = (cause: string) => new Error(`"${text.trim()}" is not a field: ${cause}.`);
  const [given = '', typeText = 'string', ...rest] = text
    .replace('?', '')
    .split(':')
    .map((part) => part.trim());
  const name = camelCase(given, { mergeAmbiguousCharacters: true });
  if (!/^[a-z][a-zA-Z0-9]{0,39}$/.test(name) || /[^\w -]/.test(given))
    throw refuse('its name needs up to 40 ASCII letters and digits, and a letter first');
  if (TAKEN.test(name) || name in Object.prototype)
    throw refuse(`every model has "${name}" already, so choose another name`);

  const [, word = '', inner] = /^(\w+)\s*(?:\((.*)\))?$/.exec(typeText) ?? [];
  const type = (
    Object.hasOwn(ALIASES, word.toLowerCase()) ? ALIASES[word.toLowerCase()] : word.toLowerCase()
  ) as Field['type'];
  if (!Object.hasOwn(column, type))
    throw refuse(`the types are ${Object.keys(column).join(', ')}, ${EXAMPLE}`);
  const args =
    inner?.split(/[|,]/).map((arg) => arg.trim()) ??
    (type === 'reference' ? [name.replace(/Id$/, '')] : []);
  const fault = faultOfArguments(type, args);
  if (fault) throw refuse(fault);

  const modifiers = rest.map((modifier) => modifier.toLowerCase().replace(/^index$/, 'indexed'));
  if (modifiers.some((modifier) => !/^(unique|indexed)$/.test(modifier)))
    throw refuse('after the type can come :unique or :indexed');
  const isBareReference = type === 'reference' && !name.endsWith('Id');
  if (isBareReference && TAKEN.test(`${name}Id`))
    throw refuse(`every model has "${name}Id" already, so choose another name`);
  return {
    name: isBareReference ? `${name}Id` : name,
    label: sentenceCase(type === 'reference' ? name.replace(/Id$/, '') : name),
    type,
    args,
    optional: text.includes('?'),
    modifiers: [...new Set(modifiers)] as Field['modifiers'],
  };
}

function faultOfArguments(type: Field['type'], args: readonly string[]): string | false {
  const [first = 12, second = 0] = args.map((arg) =>
    /^\d+$/.test(arg) ? Number(arg) : Number.NaN,
  );
  switch (type) {
    case 'string':
      return (
        !(args.length <= 1 && first >= 1 && first <= 10_000) &&
        'a length is from 1 to 10000, as in string(80)'
      );
    case 'decimal':
      return (
        !((args.length === 0 || args.length === 2) && first <= 100 && second < first) &&
        'give more digits than places, as in decimal(10,2)'
      );
    case 'enum':
      return (
        !(
          args.length > 0 &&
          args.every(
            (arg) => /^[a-zA-Z][\w-]*$/.test(arg) && !/_(zero|one|two|few|many|other)$/.test(arg),
          ) &&
          new Set(args).size === args.length
        ) && 'list distinct words, as in enum(draft|sent)'
      );
    case 'reference':
      return args.length !== 1 && 'name one entity or module, as in reference(invoice)';
    default:
      return args.length > 0 && `${type} takes no arguments`;
  }
}
