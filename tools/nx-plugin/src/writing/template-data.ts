import { schemaOf } from '@mortise/db/tooling';
import type { Entity } from '../describe/entity.ts';
import { fieldCode } from './field-code.ts';

const MAX_TABLE_COLUMNS = 6;
const UNLISTED_TYPES = ['text', 'json', 'uuid', 'reference'];

/** The variables of the `entity` and `entity-ui` templates. */
export function templateData(entity: Entity) {
  const fields = entity.fields.map((field) => ({ ...field, ...fieldCode(entity, field) }));
  const sortable = fields.filter(({ type }) => !UNLISTED_TYPES.includes(type));
  const searchable = fields.filter(({ type }) => type === 'string' || type === 'text');
  return {
    ...entity,
    schema: schemaOf(entity.module),
    isVersioned: entity.mixins.includes('Versioned'),
    isGlobal: !entity.mixins.includes('MultiTenant'),
    srcFromPages: entity.isFirst ? '..' : '../..',
    fields,
    enumFields: fields.filter(({ type }) => type === 'enum'),
    omittableFields: fields.filter(({ optional, type }) => optional || type === 'boolean'),
    listedFields: sortable.slice(0, MAX_TABLE_COLUMNS),
    sortable: sortable.map(({ name }) => name),
    searchable: searchable.map(({ name }) => name),
    components: [...new Set(fields.map(({ component }) => component))],
  };
}
