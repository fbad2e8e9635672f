import type { EntityField, EntityNames } from '../describe/entity.ts';
import { isListed, isSortable, type ListedColumn } from '../describe/list-columns.ts';
import { isRelation, modelKeyOf } from '../describe/targets.ts';
import { fieldCode } from './field-code.ts';

/** An entity's names, and the column that holds a row's owner. */
type Subject = EntityNames & { readonly owner?: string };

/**
 * What some fields add to each place in an entity's code. The templates print these, and the `field`
 * generator inserts them.
 */
export function fragmentsOf(entity: Subject, given: readonly EntityField[]) {
  const fields = given.map((field) => ({ ...field, code: fieldCode(entity, field) }));
  const written = fields.filter(({ code }) => code.input);
  const formFields = written.map((field) => formField(entity, field));
  const keysOf = (some: readonly EntityField[]) => some.map(({ key }) => key);
  return {
    columns: fields.map((field) => `${modelKeyOf(field)}: ${field.code.column}`),
    declarations: fields.flatMap(({ code }) => code.declaration ?? []),
    inputs: written.map(({ key, code }) => `${key}: ${code.input}`),
    omittable: keysOf(written.filter(isOmittable)).map((key) => `${key}: true`),
    outputs: fields.flatMap(({ code }) => code.output),
    sortable: keysOf(fields.filter(isSortable)),
    searchable: keysOf(fields.filter(({ type }) => /^(string|text|sequence)$/.test(type))),
    labels: fields.filter(isRelation).map(({ name }) => name),
    blanks: written.map(({ key, code }) => `${key}: ${code.blank}`),
    samples: written.map(({ key, code }) => `${key}: ${code.sample}`),
    components: [...new Set(written.flatMap(({ code }) => code.component ?? []))],
    formFields,
    form: asOneElement(formFields),
    tableColumns: fields.filter(isListed).map((field) => tableColumn(entity, field)),
    childColumns: fields
      .filter(isDetail)
      .map((field) => tableColumn(entity, field, { canSort: false })),
    details: fields.filter(isDetail).map((field) => detail(entity, field)),
    attachments: fields
      .filter(({ type }) => type === 'files')
      .map((field) => attachmentList(entity, field)),
  };
}

export type Fragments = ReturnType<typeof fragmentsOf>;

/** An entry of a list's `columns`. */
export function listColumn({ key, ...options }: ListedColumn): string {
  const entries = Object.entries(options).map(([name, value]) => `${name}: ${value}`);
  return `${key}: { ${entries.join(', ')} }`;
}

export function asOneElement(children: readonly string[]): string {
  const [first = '', second] = children;
  return second || first.startsWith('{') ? ['<>', ...children, '</>'].join('\n') : first;
}

/** A plain id would say nothing to people. */
function isDetail({ type, target }: EntityField): boolean {
  return type !== 'files' && target?.kind !== 'plain';
}

function isOmittable(field: EntityField): boolean {
  return field.optional || field.default !== undefined || field.type === 'many';
}

function labelOf({ keyPrefix }: EntityNames, field: EntityField): string {
  return `t('${keyPrefix}.fields.${modelKeyOf(field)}')`;
}

function formField(entity: Subject, field: EntityField): string {
  const { component, attributes = '' } = fieldCode(entity, field);
  const optional = field.optional || field.type === 'many' ? 'optional' : '';
  const element = `<${component} name="${field.key}" label={${labelOf(entity, field)}} ${attributes} ${optional} />`;
  // Anybody else can own only their own rows.
  return field.key === entity.owner ? `{can('${entity.module}.manageAll') && ${element}}` : element;
}

function tableColumn(entity: EntityNames, field: EntityField, { canSort = true } = {}): string {
  const { format, render } = fieldCode(entity, field);
  const options = [
    `key: '${field.name}'`,
    `label: ${labelOf(entity, field)}`,
    canSort && isSortable(field) && 'sortable: true',
    format && `format: '${format}'`,
    render && `render: (row) => ${render(`row.${field.name}`)}`,
  ];
  return `{ ${options.filter(Boolean).join(', ')} }`;
}

function detail(entity: EntityNames, field: EntityField): string {
  return `{ label: ${labelOf(entity, field)}, value: ${shownValue(entity, field)} }`;
}

function shownValue(entity: EntityNames, field: EntityField): string {
  const { format, render } = fieldCode(entity, field);
  const value = `${entity.one}.${field.name}`;
  if (format) return `format.${format}(${value})`;
  return render?.(value) ?? value;
}

function attachmentList(entity: EntityNames, field: EntityField): string {
  return `<Attachments entity="${entity.fullName}" id={${entity.one}.id} field="${field.name}" label={${labelOf(entity, field)}} />`;
}
