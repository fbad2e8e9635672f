import type { EntityType } from '@mortise/db';
import type { Table } from '@mortise/db/tooling';
import type { EntityField, EntityNames } from './entity.ts';
import type { DeleteRule } from './modifiers.ts';

/** An entity of the same module, which gets a foreign key. */
export interface ModelTarget {
  readonly kind: 'model';
  readonly names: EntityNames;
  /** The model's file, in `models/`. */
  readonly file: string;
  /** Absent while the same command is still writing it. */
  readonly table?: Table;
  readonly hasDetailPage: boolean;
}

/** What another module's contracts publish, or are about to. */
export interface EntityTarget {
  readonly kind: 'entity';
  readonly entity: EntityType;
  readonly exportName: string;
  readonly table: Table;
  readonly packageName: string;
  readonly version: string;
  /** Set if the entity has yet to be added to a module's contracts. */
  readonly unpublished?: { readonly module: string; readonly action: string };
}

/** A module that cannot be made to publish an entity. The id is stored unchecked. */
export interface PlainTarget {
  readonly kind: 'plain';
  readonly apiPath: string;
}

export type Target = ModelTarget | EntityTarget | PlainTarget | { readonly kind: 'member' };

export function isRelation({ target }: EntityField): boolean {
  return !!target && target.kind !== 'plain';
}

/** A relation goes by its name, and a plain id by that of its column. */
export function modelKeyOf({ name, key, target }: EntityField): string {
  return target?.kind === 'plain' ? key : name;
}

/** Nothing that can do without a member keeps them from leaving. */
export function deleteRuleOf({ type, target, optional, onDelete }: EntityField): DeleteRule {
  if (onDelete || target?.kind !== 'member') return onDelete ?? 'restrict';
  if (type === 'many') return 'cascade';
  return optional ? 'setNull' : 'restrict';
}
