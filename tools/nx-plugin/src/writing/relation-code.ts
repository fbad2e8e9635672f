import type { EntityField, EntityNames } from '../describe/entity.ts';
import { deleteRuleOf, type PlainTarget, type Target } from '../describe/targets.ts';
import type { FieldCode } from './field-code.ts';

/** The id of the admin in the generated tests, who is a member of their tenant. */
export const SAMPLE_MEMBER = "'ada'";

/** The most links that a repository saves for one record. */
const MAX_LINKS = 1000;

interface TargetCode {
  /** The argument of `belongsTo` or `manyToMany`. */
  readonly argument: string;
  /** The Zod schema of an id. */
  readonly id: string;
  readonly sample: string;
  /** The attribute of `RecordLabel` that makes it a link. */
  readonly link: string;
}

export function relationCode(entity: EntityNames, field: EntityField, target: Target): FieldCode {
  if (target.kind === 'plain') return plainIdCode(field, target);
  const { name, key, optional, modifiers } = field;
  const { argument, id, sample, link } = targetCode(target);
  const rule = deleteRuleOf(field);
  const onDelete = rule === 'restrict' ? '' : `.onDelete('${rule}')`;
  const attributes = `source="${entity.apiPath}/choices/${name}" selected={${entity.one}?.${name}}`;
  const common = {
    component: 'RecordPicker',
    render: (value: string) => `<RecordLabel value={${value}} ${link} />`,
  };
  if (field.type === 'many') {
    const isRegular = name === `${key.slice(0, -'Ids'.length)}s` && !/(i|ss|sh|ch|x)es$/.test(name);
    return {
      ...common,
      column: `manyToMany(${argument}${isRegular ? '' : `, { ids: '${key}' }`})${onDelete}`,
      input: `z.array(${id}).max(${MAX_LINKS})`,
      output: [`${key}: z.array(z.string())`, `${name}: z.array(Reference)`],
      attributes: `${attributes} multiple`,
      blank: '[]',
      sample: `[${sample}]`,
    };
  }
  const nullable = optional ? '.nullable()' : '';
  const unique = modifiers.includes('unique') ? '.unique()' : '';
  return {
    ...common,
    column: `belongsTo(${argument})${nullable}${unique}${onDelete}`,
    input: id + nullable,
    output: [`${key}: z.string()${nullable}`, `${name}: Reference${nullable}`],
    attributes,
    blank: 'null',
    sample,
  };
}

function targetCode(target: Exclude<Target, PlainTarget>): TargetCode {
  const sampleOf = (table: string) => `await app.insertSample('${table}', tenant)`;
  switch (target.kind) {
    case 'member':
      return { argument: 'Member', id: 'field.string()', sample: SAMPLE_MEMBER, link: '' };
    case 'entity': {
      const { name, idType } = target.entity;
      const id = idType === 'text' ? 'field.string()' : 'field.id()';
      return { argument: target.exportName, id, sample: sampleOf(name), link: `entity="${name}"` };
    }
    case 'model': {
      const { Model, module, fullName, viewPath, actions } = target.names;
      const href = `href={can('${module}.${actions.view}') ? '${viewPath}/:id' : undefined}`;
      return {
        argument: `() => ${Model}`,
        id: 'field.id()',
        sample: sampleOf(fullName),
        link: target.hasDetailPage ? href : '',
      };
    }
  }
}

function plainIdCode(
  { key, optional, modifiers }: EntityField,
  { apiPath }: PlainTarget,
): FieldCode {
  const nullable = optional ? '.nullable()' : '';
  return {
    column: `column.uuid()${nullable}.${modifiers.includes('unique') ? 'unique' : 'indexed'}()`,
    input: `field.id()${nullable}`,
    output: [`${key}: z.string()${nullable}`],
    component: 'ReferenceField',
    attributes: `source="${apiPath}"`,
    blank: 'null',
    sample: "'01900000-0000-7000-8000-000000000001'",
  };
}
