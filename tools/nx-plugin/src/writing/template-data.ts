import { schemaOf } from '@mortise/db/tooling';
import type { Entity, EntityField } from '../describe/entity.ts';
import { labelsOf } from '../describe/labels.ts';
import { listColumnsOf } from '../describe/list-columns.ts';
import { isRelation, modelKeyOf } from '../describe/targets.ts';
import { fragmentsOf, listColumn } from './fragments.ts';
import { SAMPLE_MEMBER } from './relation-code.ts';

/** The variables of an entity's templates. */
export function templateData(entity: Entity) {
  const { fields, mixins, parent, owner } = entity;
  const { label } = labelsOf(fields);
  const isGlobal = !mixins.includes('MultiTenant');
  const isFirstString = label === fields.find(({ type }) => type === 'string')?.name;
  // On its parent's page, a child neither shows the parent nor asks for it.
  const shown = fields.filter((field) => !parent?.showsChild || field !== parent.field);
  return {
    ...entity,
    ...fragmentsOf(entity, fields),
    shown: fragmentsOf(entity, shown),
    schema: schemaOf(entity.module),
    isVersioned: mixins.includes('Versioned'),
    hasBin: mixins.includes('SoftDeletes'),
    tableOptions: [isGlobal && 'global: true', !isFirstString && `label: '${label}'`].filter(
      Boolean,
    ),
    srcFromPages: entity.isFirst ? '..' : '../..',
    owner,
    parent,
    hasRequiredOwner: fields.some(({ key, optional }) => key === owner && !optional),
    member: SAMPLE_MEMBER,
    relations: fields.filter(isRelation),
    sequence: fields.find(({ type }) => type === 'sequence')?.name,
    listColumns: listColumnsOf(entity).map(listColumn),
    listPaths: listPathsOf(entity),
    testedFilter: testedFilterOf(entity),
    heading: headingOf(entity),
  };
}

/** Where the list's routes and pages are, as far as its name does not say so. */
function listPathsOf({ keyPrefix, apiPath, viewPath, hasPages, parent }: Entity): string[] {
  const path = `/${keyPrefix.replace('.', '/')}`;
  const page = parent?.showsChild ? parent.names.viewPath : viewPath;
  return [
    apiPath !== `/api${path}` && `api: '${apiPath}'`,
    page !== path && `page: '${page}'`,
    hasPages && `link: '${viewPath}/:id'`,
  ].filter((option) => option !== false);
}

/** The filter that the generated test tries. A reference's has the most to go wrong. */
function testedFilterOf({ fields }: Entity): { name: string; key: string; hasValue: boolean } {
  const written = fields.filter(({ type }) => type !== 'sequence' && type !== 'files');
  const comparable = written.filter(({ type }) => type !== 'json');
  const field = (written.find(isRelation) ?? comparable[0] ?? written[0]) as EntityField;
  return { name: modelKeyOf(field), key: field.key, hasValue: field.type !== 'json' };
}

/** The title of the detail page, such as "#12 Printer on fire". */
function headingOf({ fields, one, keyPrefix }: Entity): string {
  const text = fields.find(({ type, optional }) => type === 'string' && !optional);
  const sequence = fields.find(({ type }) => type === 'sequence');
  if (!sequence) return text ? `${one}.${text.name}` : `t('${keyPrefix}.details')`;
  return `\`#\${${one}.${sequence.name}}${text ? ` \${${one}.${text.name}}` : ''}\``;
}
