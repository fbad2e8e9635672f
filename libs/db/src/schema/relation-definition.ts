import type { ColumnDefinition } from './columns/column.ts';
import type { EntityType } from './entity.ts';

/** What happens to the rows that refer to a row when that is deleted. */
export type DeleteRule = 'restrict' | 'cascade' | 'setNull';

/** A function that returns a model of the same module, or another module's entity. */
export type DeclaredTarget = (() => unknown) | EntityType;

export interface BelongsToDefinition {
  readonly kind: 'belongsTo';
  readonly target: DeclaredTarget;
  readonly onDelete: DeleteRule;
  readonly nullable?: boolean;
  readonly unique?: boolean;
}

export interface HasManyDefinition {
  readonly kind: 'hasMany';
  readonly target: DeclaredTarget;
  readonly inverseOf?: string;
}

export interface ManyToManyDefinition {
  readonly kind: 'manyToMany';
  readonly target: DeclaredTarget;
  readonly onDelete: DeleteRule;
  readonly idsField?: string;
  readonly inverseOf?: string;
}

/** The permissions that a record's attachments need, besides its policy. */
export interface FilesDefinition {
  readonly kind: 'files';
  readonly view: string;
  readonly edit: string;
}

export type RelationDefinition = BelongsToDefinition | HasManyDefinition | ManyToManyDefinition;

/** What `belongsTo` and its like return, for the fields of `defineTable`. */
export interface Declaration {
  readonly '~declares': RelationDefinition | FilesDefinition;
}

/** The column that holds the id of a `belongsTo`. */
export function columnOf({ target, nullable, unique }: BelongsToDefinition): ColumnDefinition {
  if (typeof target !== 'function') {
    const type = { kind: target.idType ?? 'uuid' };
    return { type, nullable, unique, indexed: true };
  }
  const type = {
    kind: 'reference' as const,
    // The model may be in a file that is still being loaded.
    get table(): string {
      return (target() as { table?: { name: string } } | undefined)?.table?.name ?? '';
    },
  };
  return { type, nullable, unique };
}

/** `tags` gives `tagIds`. The type `IdsField` follows the same rules. */
export function idsFieldOf(name: string): string {
  if (name.endsWith('ies')) return `${name.slice(0, -3)}yIds`;
  return `${name.replace(/(?<=ss|sh|ch|x)es$|s$/, '')}Ids`;
}
