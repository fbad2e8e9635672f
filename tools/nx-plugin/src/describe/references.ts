import { basename } from 'node:path';
import type { Workspace } from '@mortise/cli';
import type { LoadedModule } from '@mortise/core/tooling';
import { kebabCase } from 'change-case';
import { type Entity, type EntityField, entityNames, parseName } from './entity.ts';
import { hasDetailPage, namesOfTable, tableNameOf } from './existing-module.ts';
import { type Field, parseFields } from './fields.ts';
import { findInOtherModule } from './other-module.ts';
import { deleteRuleOf, type ModelTarget, type Target } from './targets.ts';

/** The entity that the fields are for, and its module unless that is new. */
export interface Context {
  readonly workspace: Workspace;
  readonly module?: LoadedModule;
  readonly entity: Omit<Entity, 'fields'>;
}

export interface ResolvedFields {
  readonly fields: EntityField[];
  /** The entities that `many(…)` names and that have to be generated too. */
  readonly missing: Entity[];
}

/** Looks up what each relation leads to, and refuses those that cannot work. */
export async function resolveFields(
  context: Context,
  given: readonly Field[],
): Promise<ResolvedFields> {
  const missing: Entity[] = [];
  for (const {
    type,
    args: [name = ''],
  } of given) {
    if (type !== 'many' || name.includes('.') || (await findTarget(context, missing, name)))
      continue;
    missing.push(namedEntity(context, name));
  }
  const fields: EntityField[] = [];
  for (const field of given) {
    const resolved = { ...field, target: await targetOf(context, missing, field) };
    checkField(context, resolved);
    fields.push(resolved);
  }
  return { fields, missing };
}

function namedEntity({ entity }: Context, name: string): Entity {
  const { prefixes, mixins, hasPages } = entity;
  const names = entityNames(entity.module, parseName(name, 'an entity'), {
    isFirst: false,
    prefixes,
  });
  return { ...names, mixins, hasPages, fields: parseFields('name:string:unique') };
}

async function targetOf(
  context: Context,
  missing: readonly Entity[],
  { name, type, args: [wanted = ''] }: Field,
): Promise<Target | undefined> {
  if (type === 'user') return { kind: 'member' };
  if (type !== 'reference' && type !== 'many') return undefined;
  const target = await findTarget(context, missing, wanted);
  if (target) return target;
  throw new Error(
    `${name} refers to "${wanted}", which is neither an entity of ${context.entity.module} nor a module. Generate that first, name its module as in ${type}(catalog.product), or use uuid.`,
  );
}

async function findTarget(
  context: Context,
  missing: readonly Entity[],
  wanted: string,
): Promise<Target | undefined> {
  const { module } = context.entity;
  const name = wanted.startsWith(`${module}.`) ? wanted.slice(module.length + 1) : wanted;
  const table = name.includes('.') ? '' : tableNameOf(kebabCase(name));
  const own = findInOwnModule(context, missing, table);
  if (own) return own;
  if (table === 'user' || table === 'member') return { kind: 'member' };
  return findInOtherModule(context.workspace, module, name);
}

function findInOwnModule(
  { entity, module }: Context,
  missing: readonly Entity[],
  name: string,
): ModelTarget | undefined {
  const loaded = module?.tables.find(({ table }) => table.name === name);
  if (module && loaded) {
    const names = namesOfTable(module, loaded);
    const { table, file } = loaded;
    return {
      kind: 'model',
      names,
      table,
      file: basename(file),
      hasDetailPage: hasDetailPage(module, names),
    };
  }
  const names = [entity, ...missing].find(({ table }) => table === name);
  return names && { kind: 'model', names, file: `${names.file}.ts`, hasDetailPage: names.hasPages };
}

function checkField({ entity, workspace }: Context, field: EntityField): void {
  const { name, type, target, optional, onDelete, args } = field;
  const isStorage = ({ mortise }: { mortise?: { module: string } }) =>
    mortise?.module === 'file-storage';
  if (type === 'files' && !workspace.hostPackages().some(isStorage))
    throw new Error(
      `${name} needs a place for files. Add @mortise/file-storage to the host's dependencies.`,
    );
  if (target?.kind === 'plain' && (type === 'many' || onDelete)) {
    throw new Error(
      `${name} needs an entity, and ${args[0]} publishes none for it. Add a defineEntity to that module's contracts, or write a plain reference(${args[0]}).`,
    );
  }
  if (target?.kind !== 'model' && target?.kind !== 'entity') return;
  if (
    target.kind === 'model' &&
    target.names.table === entity.table &&
    type === 'reference' &&
    !optional
  ) {
    throw new Error(
      `${name} refers to its own table, so the first row could not be created. Make it optional with a "?".`,
    );
  }
  if (target.table?.isTenantOwned && !entity.mixins.includes('MultiTenant'))
    throw new Error(
      `${name} refers to a tenant's rows. Give ${entity.table} the mixin tenant too, or use uuid.`,
    );
  const cascades = type === 'reference' && deleteRuleOf(field) === 'cascade';
  if (cascades && target.table?.hasSoftDeletes && !entity.mixins.includes('SoftDeletes')) {
    throw new Error(
      `${name} cascades from rows that can be restored. Give ${entity.table} the mixin soft-delete too, or drop :cascade.`,
    );
  }
}
