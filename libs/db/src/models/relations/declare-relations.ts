import { DbError } from '../../errors/errors.ts';
import type { EntityType } from '../../schema/entity.ts';
import type {
  BelongsToDefinition,
  Declaration,
  DeclaredTarget,
  DeleteRule,
  ManyToManyDefinition,
} from '../../schema/relation-definition.ts';

/** A reference to one record, as `belongsTo` returns it. Each method returns a new one. */
export class BelongsTo<Target = unknown, Nullable extends boolean = boolean> {
  declare readonly '~types': { kind: 'belongsTo'; target: Target; nullable: Nullable };
  readonly '~declares': BelongsToDefinition;

  constructor(definition: BelongsToDefinition) {
    this['~declares'] = definition;
  }

  /** Lets a row refer to nothing. */
  nullable(): BelongsTo<Target, true> {
    return new BelongsTo({ ...this['~declares'], nullable: true });
  }

  /** Lets at most one row refer to each record, which makes it one-to-one. */
  unique(): BelongsTo<Target, Nullable> {
    return new BelongsTo({ ...this['~declares'], unique: true });
  }

  /**
   * Says what deleting the record does to this row: `restrict` refuses the delete, `cascade` deletes
   * the row too, and `setNull` clears the reference. Default: `restrict`.
   */
  onDelete(rule: DeleteRule): BelongsTo<Target, Nullable> {
    const onDelete = checkedRule(rule, ['restrict', 'cascade', 'setNull']);
    return new BelongsTo({ ...this['~declares'], onDelete });
  }
}

/** A link to any number of records, as `manyToMany` returns it. */
export class ManyToMany<Target = unknown, Ids extends string = string> {
  declare readonly '~types': { kind: 'manyToMany'; target: Target; ids: Ids };
  readonly '~declares': ManyToManyDefinition;

  constructor(definition: ManyToManyDefinition) {
    this['~declares'] = definition;
  }

  /**
   * Says what deleting a linked record does: `restrict` refuses the delete, and `cascade` removes the
   * link. Default: `restrict`.
   */
  onDelete(rule: 'restrict' | 'cascade'): ManyToMany<Target, Ids> {
    const onDelete = checkedRule(rule, ['restrict', 'cascade']);
    return new ManyToMany({ ...this['~declares'], onDelete });
  }
}

/** A row's children, as `hasMany` returns it. */
export interface HasMany<Target = unknown> extends Declaration {
  readonly '~types'?: { kind: 'hasMany'; target: Target };
}

// A target is typed as a mere object. With a call signature there, TypeScript would evaluate the
// function's result at once, and two models could not name each other.

/**
 * Declares that a row refers to one record, for the fields of `defineTable`. `customer` adds the
 * column `customerId`. The target is a function that returns a model of the same module, or another
 * module's entity. The id is checked on each write.
 *
 * @example
 * ```ts
 * import { Member } from '@mortise/core/contracts';
 * import { belongsTo, column, defineTable } from '@mortise/db';
 *
 * class Project extends defineTable('tasks', 'project', { name: column.string() }) {}
 *
 * export class Task extends defineTable('tasks', 'task', {
 *   project: belongsTo(() => Project).onDelete('cascade'),
 *   assignee: belongsTo(Member).nullable().onDelete('setNull'),
 * }) {}
 * ```
 */
export function belongsTo<Target extends object>(target: Target): BelongsTo<Target, false> {
  return new BelongsTo({ kind: 'belongsTo', target: checkedTarget(target), onDelete: 'restrict' });
}

interface HasManyOptions {
  /** The name of the child's `belongsTo`, if several lead to this model. */
  readonly inverseOf?: string;
}

/**
 * Declares a row's children, for the fields of `defineTable`. The target is a function that returns a
 * model of the same module, whose `belongsTo` leads back and says what a delete does.
 *
 * @example
 * ```ts
 * import { belongsTo, column, defineTable, hasMany } from '@mortise/db';
 *
 * export class Task extends defineTable('tasks', 'task', { steps: hasMany(() => Step) }) {}
 *
 * export class Step extends defineTable('tasks', 'step', {
 *   task: belongsTo(() => Task).onDelete('cascade'),
 *   text: column.string(),
 * }) {}
 * ```
 */
export function hasMany<Target extends object>(
  target: Target,
  { inverseOf }: HasManyOptions = {},
): HasMany<Target> {
  return { '~declares': { kind: 'hasMany', target: checkedTarget(target), inverseOf } };
}

interface ManyToManyOptions<Ids extends string> {
  /** The field under which a repository takes and gives the ids. Default: `tagIds` for `tags`. */
  readonly ids?: Ids;
  /** The name of the target's `manyToMany` whose links this one shows from the other side. */
  readonly inverseOf?: string;
}

/**
 * Declares links to any number of records, for the fields of `defineTable`. The migration creates the
 * join table. The target is a function that returns a model of the same module, or another module's
 * entity.
 *
 * @example
 * ```ts
 * import { column, defineTable, manyToMany, Repository } from '@mortise/db';
 *
 * class Tag extends defineTable('tasks', 'tag', { name: column.string() }) {}
 * class Task extends defineTable('tasks', 'task', { tags: manyToMany(() => Tag) }) {}
 *
 * const urgent = await Tag.query().insert({ name: 'Urgent' });
 * await new Repository(Task).create({ tagIds: [urgent.id] });
 * ```
 */
export function manyToMany<Target extends object, const Ids extends string = never>(
  target: Target,
  { ids, inverseOf }: ManyToManyOptions<Ids> = {},
): ManyToMany<Target, NoInfer<Ids>> {
  const definition = { target: checkedTarget(target), idsField: ids, inverseOf };
  return new ManyToMany({ ...definition, kind: 'manyToMany', onDelete: 'restrict' });
}

interface FilesOptions {
  /** The permission to list and download the files of a record that the caller can read. */
  readonly view: string;
  /** The permission to add and remove files of a record that the caller may change. */
  readonly edit: string;
}

/**
 * Declares that a record can have attachments, for the fields of `defineTable`. The file storage
 * module stores them. They follow the record's policy and its deletion.
 */
export function files({ view, edit }: FilesOptions): Declaration {
  if (view && edit) return { '~declares': { kind: 'files', view, edit } };
  throw new DbError('invalid_model', 'files() needs two permissions, as { view, edit }.');
}

function checkedTarget(target: unknown): DeclaredTarget {
  if (typeof target === 'function' || typeof (target as EntityType | undefined)?.name === 'string')
    return target as DeclaredTarget;
  throw new DbError(
    'invalid_model',
    'A relation takes a function that returns a model, as () => Model, or an entity from defineEntity.',
  );
}

function checkedRule(rule: DeleteRule, allowed: readonly DeleteRule[]): DeleteRule {
  if (allowed.includes(rule)) return rule;
  throw new DbError('invalid_model', `onDelete() takes one of ${allowed.join(', ')} here.`);
}
