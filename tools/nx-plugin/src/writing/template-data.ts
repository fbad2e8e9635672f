import { schemaOf } from '@mortise/db/tooling';
import type { Entity, EntityField } from '../describe/entity.ts';
import { labelsOf } from '../describe/labels.ts';
import { isRelation } from '../describe/targets.ts';
import { fragmentsOf, isListed, isSortable, tableColumn } from './fragments.ts';
import { SAMPLE_MEMBER } from './relation-code.ts';

const MAX_TABLE_COLUMNS = 6;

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
    listColumns: listedFields(fields).map((field) => tableColumn(entity, field)),
    startsWithText: fields.some(isSortable),
    heading: headingOf(entity),
  };
}

/** The first cell links to the row, so it holds no link of its own. A number is never left out. */
function listedFields(fields: readonly EntityField[]): EntityField[] {
  const ordered = [
    ...new Set([...fields.filter(isSortable).slice(0, 1), ...fields.filter(isListed)]),
  ];
  const numbers = ordered.filter(({ type }) => type === 'sequence');
  const kept = [...new Set([...ordered.slice(0, 1), ...numbers, ...ordered])].slice(
    0,
    MAX_TABLE_COLUMNS,
  );
  return ordered.filter((field) => kept.includes(field));
}

/** The title of the detail page, such as "#12 Printer on fire". */
function headingOf({ fields, one, keyPrefix }: Entity): string {
  const text = fields.find(({ type, optional }) => type === 'string' && !optional);
  const sequence = fields.find(({ type }) => type === 'sequence');
  if (!sequence) return text ? `${one}.${text.name}` : `t('${keyPrefix}.details')`;
  return `\`#\${${one}.${sequence.name}}${text ? ` \${${one}.${text.name}}` : ''}\``;
}
