import type { Workspace } from '@mortise/cli';
import type { LoadedModule } from '@mortise/core/tooling';
import type { Table } from '@mortise/db/tooling';
import { kebabCase } from 'change-case';
import type { Entity, EntityNames, MixinName } from './entity.ts';
import { type LoadedTable, mainTableOf, namesOfTable, tableNameOf } from './existing-module.ts';
import { type Field, parseFields } from './fields.ts';
import { resolveFields } from './references.ts';

/** An existing entity with only the fields to add, and the entities that those need beside it. */
export async function describeAddition(
  workspace: Workspace,
  module: LoadedModule,
  options: { readonly fields: string; readonly entity?: string },
): Promise<{ entity: Entity; missing: Entity[]; loaded: LoadedTable }> {
  if (!options.fields.trim()) throw new Error('Name a field to add, such as "dueOn:date?".');
  const loaded = chooseTable(module, options.entity);
  const { table } = loaded;
  if (table.options.existing)
    throw new Error(
      `Mortise does not migrate ${table.fullName}. Add the column and its field by hand.`,
    );
  const given = parseFields(options.fields);
  for (const field of given) {
    refuseTaken(table, field);
    refuseUnfillable(field);
  }
  const hasPages = module.pages.length > 0;
  const entity = { ...namesOfTable(module, loaded), mixins: mixinsOf(table), hasPages };
  if (given.some(({ type }) => type === 'files')) requirePermissions(module, entity);
  const { fields, missing } = await resolveFields({ workspace, module, entity }, given);
  return { entity: { ...entity, fields }, missing, loaded };
}

function chooseTable(module: LoadedModule, name: string | undefined): LoadedTable {
  const found = name
    ? module.tables.find(({ table }) => table.name === tableNameOf(kebabCase(name)))
    : mainTableOf(module);
  if (found) return found;
  const names = module.tables.map(({ table }) => table.name).join(', ');
  if (!names) throw new Error(`${module.name} has no entity. Add one with "nx generate entity".`);
  const cause = name ? `has no entity "${name}"` : 'has several entities';
  throw new Error(`${module.name} ${cause}. Choose one of ${names} with --entity.`);
}

function mixinsOf(table: Table): MixinName[] {
  const present: Record<MixinName, boolean> = {
    Audited: table.managed.has('createdBy'),
    SoftDeletes: table.hasSoftDeletes,
    MultiTenant: table.isTenantOwned,
    Versioned: table.managed.has('version'),
  };
  return (Object.keys(present) as MixinName[]).filter((mixin) => present[mixin]);
}

function requirePermissions({ name, definition }: LoadedModule, { actions }: EntityNames): void {
  const missing = [actions.view, actions.edit].filter(
    (action) => !Object.hasOwn(definition.permissions ?? {}, action),
  );
  if (missing.length === 0) return;
  throw new Error(
    `Files are guarded by ${missing.join(' and ')}. Add that to the permissions of ${name} first.`,
  );
}

function refuseTaken(table: Table, { name, key }: Field): void {
  const taken = [name, key].find(
    (each) => table.columns.has(each) || table.declaredRelations.has(each) || table.files.has(each),
  );
  if (taken) throw new Error(`${table.name} has a field "${taken}" already. Choose another name.`);
}

/** The rows that are there have to get a valid value. */
function refuseUnfillable(field: Field): void {
  const { name, type, args, optional, modifiers } = field;
  const isUnique = modifiers.includes('unique');
  if (isUnique && field.default !== undefined) {
    throw new Error(
      `${name} is unique, so the rows that are there cannot share a default. Make it optional with a "?", and give it no default.`,
    );
  }
  if (optional || field.default !== undefined || /^(sequence|many|files)$/.test(type)) return;
  const takesDefault = !isUnique && !/^(reference|user|uuid|json|timestamp)$/.test(type);
  const otherwise = takesDefault
    ? `or add :default(${type === 'enum' ? args[0] : 'value'})`
    : 'and require it in a later migration, once they are filled';
  throw new Error(
    `${name} is required, and the rows that are there have no value for it. Make it optional with a "?", ${otherwise}.`,
  );
}
