import type { EntityField, EntityNames } from '../describe/entity.ts';
import { literal } from './edit-source.ts';
import { relationCode } from './relation-code.ts';

/** The fragments of code for one field. What a field has no place in is absent. */
export interface FieldCode {
  /** The model's column or relation. */
  readonly column: string;
  /** The Zod schema for requests. */
  readonly input?: string;
  /** The properties of the Zod schema for responses. */
  readonly output: readonly string[];
  /** The form's component. */
  readonly component?: string;
  /** More attributes of that component. */
  readonly attributes?: string;
  /** The initial value in the create form. */
  readonly blank?: string;
  /** A value for the generated test. */
  readonly sample?: string;
  /** The function of `useFormat` that shows it. */
  readonly format?: 'number' | 'date' | 'dateTime';
  /** Shows an expression's value, where no `format` does. */
  render?(value: string): string;
  /** For an enum, the declaration of its schema. */
  readonly declaration?: string;
}

export function fieldCode(entity: EntityNames, field: EntityField): FieldCode {
  if (field.target) return relationCode(entity, field, field.target);
  const { name, optional, modifiers } = field;
  const { output, ...code } = codeOfType(entity, field);
  const nullable = optional ? '.nullable()' : '';
  const fallback = field.default === undefined ? undefined : literal(field.default);
  const calls = [
    fallback && `.default(${fallback})`,
    nullable,
    ...modifiers.map((each) => `.${each}()`),
  ];
  return {
    ...code,
    column: code.column + calls.join(''),
    input: code.input && code.input + nullable,
    output: output ? [`${name}: ${output}${nullable}`] : [],
    blank: fallback ?? (optional ? 'null' : code.blank),
  };
}

export function enumNameOf({ One }: EntityNames, { name }: EntityField): string {
  return `${One}${name[0]?.toUpperCase()}${name.slice(1)}Choice`;
}

function codeOfType(
  entity: EntityNames,
  field: EntityField,
): Omit<FieldCode, 'output'> & { output?: string } {
  const { name, type, args, optional } = field;
  const text = {
    column: `column.${type}(${args.join(', ')})`,
    input: `field.${type}(${args.join(', ')})`,
    output: 'z.string()',
    component: 'TextField',
    blank: "''",
  };
  const number = { ...text, component: 'DecimalField', format: 'number' } as const;

  switch (type) {
    case 'text':
      return {
        ...text,
        // `field.text()` accepts a blank, which a required field must not.
        input: optional || field.default !== undefined ? text.input : 'field.string(20_000)',
        component: 'TextAreaField',
        sample: "'Some words'",
      };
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
        sample: 'true',
      };
    case 'date':
      return { ...text, component: 'DateField', format: 'date', sample: "'2030-01-31'" };
    case 'timestamp':
      return {
        ...text,
        output: 'z.date()',
        component: 'DateTimeField',
        format: 'dateTime',
        blank: 'null',
        sample: "'2030-01-31T12:00:00.000Z'",
      };
    case 'uuid':
      return { ...text, input: 'field.id()', sample: "'01900000-0000-7000-8000-000000000001'" };
    case 'json':
      return {
        ...text,
        output: 'z.unknown()',
        component: 'JsonField',
        blank: 'null',
        sample: '{ any: [1] }',
        render: (value) =>
          `${optional ? `${value} === null ? null : ` : ''}<code>{JSON.stringify(${value})}</code>`,
      };
    case 'enum': {
      const enumName = enumNameOf(entity, field);
      const label = (value: string) => `t(\`${entity.keyPrefix}.choices.${name}.\${${value}}\`)`;
      return {
        declaration: `export const ${enumName} = z.enum(${literal(args)});`,
        column: `column.enum(${enumName}.options)`,
        input: enumName,
        output: enumName,
        component: 'SelectField',
        attributes: `options={(${literal(args)} as const).map((value) => ({ value, label: ${label('value')} }))}`,
        render: (value) => (optional ? `${value} && ${label(value)}` : label(value)),
        blank: `'${args[0]}'`,
        sample: `'${args.at(-1)}'`,
      };
    }
    case 'sequence':
      return { column: text.column, output: 'z.int()', render: (value) => `\`#\${${value}}\`` };
    case 'files':
      return {
        column: `files({ view: can.${entity.actions.view}, edit: can.${entity.actions.edit} })`,
      };
    default:
      return { ...text, sample: `'${'Example'.slice(0, Number(args[0] ?? 7))}'` };
  }
}
