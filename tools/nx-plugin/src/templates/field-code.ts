import type { Entity } from '../describe/entity.ts';
import type { Field } from '../describe/fields.ts';

interface TypeCode {
  /** The arguments of `column.<type>(…)`. */
  column?: string;
  input: string;
  output: string;
  component: string;
  format?: string;
  /** What the create form starts with, and a value for tests. */
  blank: string;
  sample: string;
}

export function enumName({ One }: Entity, { name }: Field): string {
  return `${One}${name[0]?.toUpperCase()}${name.slice(1)}Choice`;
}

/** How each type is written in each layer. */
export function codeOf(entity: Entity, field: Field): TypeCode {
  const { type, args } = field;
  const text = {
    input: `field.${type}(${args.join(', ')})`,
    output: 'z.string()',
    component: 'TextField',
    blank: "''",
  };
  const id = { ...text, input: 'field.id()', sample: "'01900000-0000-7000-8000-000000000001'" };
  const choice = enumName(entity, field);
  const places = Number(args[1] ?? 2);
  const code: Record<Field['type'], TypeCode> = {
    string: {
      ...text,
      column: args.join(),
      sample: `'${'Example'.slice(0, Number(args[0] ?? 7))}'`,
    },
    text: { ...text, component: 'TextAreaField', sample: "'Some words'" },
    integer: {
      ...text,
      output: 'z.int()',
      component: 'IntegerField',
      format: 'number',
      blank: 'null',
      sample: '7',
    },
    bigint: { ...text, component: 'DecimalField', format: 'number', sample: "'9007199254740993'" },
    decimal: {
      ...text,
      column: args.join(', '),
      component: 'DecimalField',
      format: 'number',
      sample: `'${(7).toFixed(places)}'`,
    },
    boolean: {
      input: 'z.boolean()',
      output: 'z.boolean()',
      component: 'CheckboxField',
      blank: 'false',
      sample: 'true',
    },
    enum: {
      column: `${choice}.options`,
      input: choice,
      output: choice,
      component: 'SelectField',
      blank: `'${args[0]}'`,
      sample: `'${args.at(-1)}'`,
    },
    date: { ...text, component: 'DateField', format: 'date', sample: "'2030-01-31'" },
    timestamp: {
      ...text,
      output: 'z.date()',
      component: 'DateTimeField',
      format: 'dateTime',
      blank: 'null',
      sample: "'2030-01-31T12:00:00.000Z'",
    },
    uuid: id,
    json: {
      ...text,
      output: 'z.unknown()',
      component: 'JsonField',
      blank: 'null',
      sample: '{ any: [1] }',
    },
    reference: {
      ...id,
      column: `'${entity.references.get(field.name)?.table}'`,
      component: 'ReferenceField',
      blank: 'null',
    },
  };
  return field.optional ? { ...code[type], blank: 'null' } : code[type];
}

export function isOmittable({ optional, type }: Field): boolean {
  return optional || type === 'boolean';
}

/** Another module's row has no foreign key, since each module keeps to its own schema. */
export function isForeignId({ references }: Entity, { type, name }: Field): boolean {
  return type === 'reference' && !references.get(name)?.table;
}

export function isListed({ type }: Field): boolean {
  return !/^(text|json|uuid|reference)$/.test(type);
}
