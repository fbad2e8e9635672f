import type { Entity } from '../describe/entity.ts';
import type { Field } from '../describe/fields.ts';
import { defaultsToFalse, isForeignId, modifiersOf } from './columns.ts';

/** The fragments of code that the templates print for one field. */
export interface FieldCode {
  /** The model's column. */
  readonly column: string;
  /** The Zod schema for requests. */
  readonly input: string;
  /** The Zod schema for responses. */
  readonly output: string;
  /** The form's component. */
  readonly component: string;
  /** The initial value in the create form. */
  readonly blank: string;
  /** A value for the generated test. */
  readonly sample: string;
  /** More options of its column in the browse page's table. */
  readonly tableOptions?: string;
  /** For an enum, the name of its schema. */
  readonly enumName?: string;
  /** For a reference, the API path that lists the choices. */
  readonly source?: string;
}

export function fieldCode(entity: Entity, field: Field): FieldCode {
  const code = codeOfType(entity, field);
  const calls = modifiersOf(entity, field).map((modifier) => `.${modifier}()`);
  if (defaultsToFalse(field)) calls.unshift('.default(false)');
  const column = code.column + calls.join('');
  if (!field.optional) return { ...code, column };
  return {
    ...code,
    column,
    input: `${code.input}.nullable()`,
    output: `${code.output}.nullable()`,
    blank: 'null',
  };
}

function codeOfType(entity: Entity, field: Field): FieldCode {
  const { name, type, args, optional } = field;
  const text = {
    column: `column.${type}(${args.join(', ')})`,
    input: `field.${type}(${args.join(', ')})`,
    output: 'z.string()',
    component: 'TextField',
    blank: "''",
  };
  const number = { ...text, component: 'DecimalField', tableOptions: "format: 'number'" };
  const uuid = {
    ...text,
    column: 'column.uuid()',
    input: 'field.id()',
    sample: "'01900000-0000-7000-8000-000000000001'",
  };

  switch (type) {
    case 'string':
      return { ...text, sample: `'${'Example'.slice(0, Number(args[0] ?? 7))}'` };
    case 'text':
      return { ...text, component: 'TextAreaField', sample: "'Some words'" };
    case 'integer':
      return {
        ...number,
        output: 'z.int()',
        component: 'IntegerField',
        blank: 'null',
        sample: '7',
      };
    case 'bigint':
      return { ...number, sample: "'9007199254740993'" };
    case 'decimal':
      return { ...number, sample: `'${(7).toFixed(Number(args[1] ?? 2))}'` };
    case 'boolean':
      return {
        ...text,
        input: 'z.boolean()',
        output: 'z.boolean()',
        component: 'CheckboxField',
        blank: 'false',
        sample: 'true',
      };
    case 'date':
      return {
        ...text,
        component: 'DateField',
        tableOptions: "format: 'date'",
        sample: "'2030-01-31'",
      };
    case 'timestamp':
      return {
        ...text,
        output: 'z.date()',
        component: 'DateTimeField',
        tableOptions: "format: 'dateTime'",
        blank: 'null',
        sample: "'2030-01-31T12:00:00.000Z'",
      };
    case 'uuid':
      return uuid;
    case 'json':
      return {
        ...text,
        output: 'z.unknown()',
        component: 'JsonField',
        blank: 'null',
        sample: '{ any: [1] }',
      };
    case 'enum': {
      const enumName = `${entity.One}${name[0]?.toUpperCase()}${name.slice(1)}Choice`;
      const label = `t(\`${entity.keyPrefix}.choices.${name}.\${row.${name}}\`)`;
      return {
        enumName,
        column: `column.enum(${enumName}.options)`,
        input: enumName,
        output: enumName,
        component: 'SelectField',
        tableOptions: `render: (row) => ${optional ? `row.${name} && ${label}` : label}`,
        blank: `'${args[0]}'`,
        sample: `'${args.at(-1)}'`,
      };
    }
    case 'reference': {
      const target = entity.references.get(name);
      const reference = {
        ...uuid,
        component: 'ReferenceField',
        source: target?.apiPath,
        blank: 'null',
      };
      if (isForeignId(entity, field)) return reference;
      return {
        ...reference,
        column: `column.reference('${target?.table}')`,
        sample: optional ? 'null' : `await app.insertSample('${target?.table}', tenant)`,
      };
    }
  }
}
