import type { FieldRule, PolicyCaller, PolicyRules } from '../schema/policy-rules.ts';
import type { Table } from '../schema/table.ts';
import type { TableModel } from './define-table.ts';
import type { RelationsOfModel, TargetModel } from './relations/relation-types.ts';

type ColumnName<M> = Exclude<
  { [Key in keyof M]-?: M[Key] extends (...args: never) => unknown ? never : Key }[keyof M] &
    string,
  `${'$' | '~'}${string}` | 'QueryBuilderType' | keyof RelationsOfModel<M>
>;

type Values<Value> = Value | undefined | readonly (Value | undefined)[];
type Comparisons<Value> = { readonly [Operator in 'gt' | 'gte' | 'lt' | 'lte']?: Value };
type Test<Value> = Values<Value> | (Comparisons<Value> & { readonly not?: Values<Value> });

type OfRelated<Model> = [Model] extends [never] ? { readonly id: Test<string> } : Conditions<Model>;

/** All of its tests have to hold. */
type Condition<M> = {
  readonly [Name in ColumnName<M>]?: Test<M[Name & keyof M]>;
} & {
  readonly [Name in keyof RelationsOfModel<M>]?: OfRelated<TargetModel<RelationsOfModel<M>[Name]>>;
};

/** Of a list, one has to hold. */
type Conditions<M> = boolean | Condition<M> | readonly (boolean | Condition<M>)[];

type Rule<M> = (caller: PolicyCaller) => Conditions<M>;

interface PolicyOptions<M> {
  /** The rows that the caller can see. All others are absent from every query. Default: all. */
  readonly read?: Rule<M>;
  /** The visible rows that the caller may change. Default: all of them. */
  readonly update?: Rule<M>;
  /** The visible rows that the caller may delete and restore. Default: those that they may change. */
  readonly delete?: Rule<M>;
  /** The rows that the caller may create. Default: those that they could see and change. */
  readonly create?: Rule<M>;
  /** What an update may turn a row into. Default: one that the caller could still see and change. */
  readonly updateTo?: Rule<M>;
  /**
   * The name of a `belongsTo`. A row is visible only if that parent is, and without a rule of its own,
   * a write needs the right to change the parent.
   */
  readonly follows?: keyof RelationsOfModel<M> & string;
  /** Values for the fields that a new row leaves out or gives as null. */
  readonly defaults?: (
    caller: PolicyCaller,
  ) => { readonly [Name in ColumnName<M>]?: M[Name & keyof M] } | undefined;
  /** The permissions that single fields need. */
  readonly fields?: { readonly [Name in ColumnName<M>]?: FieldRule };
}

const RULES = ['read', 'update', 'delete', 'create', 'updateTo', 'defaults'];
const OPTIONS = [...RULES, 'follows', 'fields'];

/**
 * Says who may read, change and delete which rows of a model. It holds for every query on the table,
 * until `asSystem` lifts it. Call it once, below the model.
 *
 * A rule returns true, false, an object of conditions that must all hold, or a list of which one
 * must. A column is tested against a value, a list, null or `{ not, gt, gte, lt, lte }`, and a
 * relation against conditions that some related row must meet.
 *
 * @throws DbError `invalid_model` if the model has a policy already, or an option is not valid.
 *
 * @example
 * ```ts
 * import { Audited, column, compose, definePolicy, defineTable, MultiTenant } from '@mortise/db';
 *
 * const ExpenseTable = defineTable('expenses', 'expense', { isApproved: column.boolean() });
 * export class Expense extends compose(ExpenseTable, Audited, MultiTenant) {}
 *
 * definePolicy(Expense, {
 *   read: ({ can, userId }) => can('expenses.approve') || { createdBy: userId },
 *   update: ({ can }) => can('expenses.approve') || { isApproved: false },
 * });
 * ```
 */
export function definePolicy<M extends TableModel>(
  model: {
    new (): M;
    /** The definition from `defineTable`. */
    readonly table: Table;
  },
  // As a conditional type, it is known before the rules are read, which keeps their literals narrow.
  policy: [M] extends [unknown] ? PolicyOptions<NoInfer<M>> : never,
): void {
  const { table } = model;
  const rules = policy as PolicyRules;
  // A misspelt or undefined rule would otherwise leave the rows open.
  for (const [name, value] of Object.entries(rules)) {
    if (!OPTIONS.includes(name))
      throw table.definitionError(
        `its policy has "${name}". The options are ${OPTIONS.join(', ')}`,
      );
    if (RULES.includes(name) ? typeof value !== 'function' : !value)
      throw table.definitionError(`"${name}" of its policy has no usable value`);
  }
  for (const [field, rule] of Object.entries(rules.fields ?? {})) checkField(table, field, rule);
  table.setPolicy(rules);
}

function checkField(table: Table, field: string, rule: FieldRule = {}): void {
  if (!table.columns.has(field) || field === 'id' || table.managed.has(field))
    throw table.definitionError(
      `its policy guards "${field}", which is not a column that callers write`,
    );
  const entries = Object.entries(rule);
  const isValid = ([kind, permission]: [string, unknown]) =>
    /^(read|write)$/.test(kind) && typeof permission === 'string';
  if (entries.length === 0 || !entries.every(isValid))
    throw table.definitionError(`its policy has to name a read or write permission for "${field}"`);
}

interface OwnerOptions {
  /** The permission that gives access to everybody's rows. Default: nobody has that. */
  readonly unless?: string;
}

interface OwnerRules<Field extends string> {
  /** Lets the caller see, change, delete and create their own rows. */
  read(caller: PolicyCaller): true | { [Name in Field]: string | undefined };
  /** Makes the caller the owner of a new row that names none. */
  defaults(caller: PolicyCaller): { [Name in Field]?: string } | undefined;
}

/**
 * The rules for rows that belong to the user whose id is in `field`, for `definePolicy`. A new row
 * that names no owner gets the caller, unless they hold the permission `unless`.
 *
 * @example
 * ```ts
 * import { Member } from '@mortise/core/contracts';
 * import { belongsTo, definePolicy, defineTable, ownedBy } from '@mortise/db';
 *
 * export class Task extends defineTable('tasks', 'task', { assignee: belongsTo(Member) }) {}
 *
 * definePolicy(Task, ownedBy('assigneeId', { unless: 'tasks.manageAll' }));
 * ```
 */
export function ownedBy<const Field extends string>(
  field: Field,
  { unless }: OwnerOptions = {},
): OwnerRules<Field> {
  const isExempt = ({ can }: PolicyCaller) => !!unless && can(unless);
  const own = ({ userId }: PolicyCaller) =>
    ({ [field]: userId }) as Record<Field, string | undefined>;
  return {
    read: (caller) => isExempt(caller) || own(caller),
    defaults: (caller) => (isExempt(caller) ? undefined : own(caller)),
  };
}
