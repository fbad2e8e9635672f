import type { Entity } from '../describe/entity.ts';
import { codeOf, enumName, isOmittable } from './field-code.ts';

export const VERBS = ['view', 'create', 'edit', 'delete'];

export function contractsFile(entity: Entity): string {
  const { module, One, Contract, one, keys, fields, isFirst } = entity;
  const isVersioned = entity.mixins.includes('Versioned');
  const lines = (side: 'input' | 'output') =>
    fields
      .map(
        (field) =>
          `${field.name}: ${codeOf(entity, field)[side]}${field.optional ? '.nullable()' : ''},`,
      )
      .join('\n');
  const omittable = fields.filter(isOmittable).map(({ name }) => `${name}: true`);
  const enums = fields
    .filter(({ type }) => type === 'enum')
    .map(
      (field) =>
        `export const ${enumName(entity, field)} = z.enum(${JSON.stringify(field.args)});\n`,
    );
  return `import { defineContract, defineEvent, ${isFirst ? 'definePermissions, ' : ''}field, type ListQuery, type Paged } from '@mortise/core/contracts';
import { z } from 'zod';

${isFirst ? `export const can = definePermissions('${module}', ${JSON.stringify(VERBS)});` : ''}

${enums.join('')}
const ${One}Fields = z.object({
${lines('input')}
});

export const ${One}Create = ${One}Fields${omittable.length > 0 ? `.partial({ ${omittable.join(', ')} })` : ''};
export type ${One}Create = z.output<typeof ${One}Create>;

export const ${One}Update = ${One}Fields${isVersioned ? '.extend({ version: field.integer() })' : ''}.partial();
export type ${One}Update = z.output<typeof ${One}Update>;

export const ${One}Out = z.object({
id: z.string(),
${lines('output')}${isVersioned ? '\nversion: z.int(),' : ''}
});
export type ${One}Out = z.output<typeof ${One}Out>;

export const ${One}Created = defineEvent('${keys}.created', z.object({ ${one}Id: field.id() }));

export interface ${Contract} {
  page(query: ListQuery): Promise<Paged<${One}Out>>;
  get(id: string): Promise<${One}Out>;
  create(input: ${One}Create): Promise<${One}Out>;
  update(id: string, input: ${One}Update): Promise<${One}Out>;
  delete(id: string): Promise<void>;
}
export const ${Contract} = defineContract<${Contract}>('${keys}');
`;
}
