import { invalidValue } from '../../errors/errors.ts';
import type { TableModel } from '../../models/define-table.ts';
import type {
  IdsField,
  IsMany,
  IsNullable,
  Related,
  RelationsOfModel,
} from '../../models/relations/relation-types.ts';
import type { ChoiceRequest, Reference } from '../../schema/entity.ts';
import { type Relation, relationOf } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import type { CursorPage } from '../lists/pages.ts';
import { type Allowed, allowedForRows } from './allowed-actions.ts';
import { findChoices, findLabels } from './labels.ts';
import { findLinks } from './links.ts';

type RelationName<M> = keyof RelationsOfModel<M> & string;

/** What `with` can list. */
export type Loadable<M> = RelationName<M> | 'allowed';
/** What `labels` can list. */
export type Labelled<M> = RelationName<M>;

type Labels<Relations, Names extends keyof Relations> = {
  [Name in Names]: IsMany<Relations[Name]> extends true
    ? Reference[]
    : IsNullable<Relations[Name]> extends true
      ? Reference | null
      : Reference;
} & { [Name in Names as IdsField<Name, Relations[Name]>]: string[] };

type Models<M, Names> = {
  [Name in Names & string]: Name extends keyof RelationsOfModel<M>
    ? Related<RelationsOfModel<M>[Name]>
    : Allowed;
};

type WithRelations<M, With, Labelled> = ([Labelled] extends [never]
  ? M
  : Omit<M, Labelled & string>) &
  Models<M, With> &
  Labels<RelationsOfModel<M>, Labelled & keyof RelationsOfModel<M>>;

/** A row with what its repository loads. */
export type Loaded<M, With, Labelled> = [With | Labelled] extends [never]
  ? M
  : NoInfer<WithRelations<M, With, Labelled>>;

/** Adds related records, labels and allowed actions to rows, in a few queries for any number of them. */
export class RelationLoader {
  readonly #model: typeof TableModel;
  readonly #models: readonly string[];
  readonly #labels: readonly string[];
  readonly #wantsAllowed: boolean;

  constructor(
    model: typeof TableModel,
    models: readonly string[] = [],
    labels: readonly string[] = [],
  ) {
    this.#model = model;
    this.#models = models.filter((name) => name !== 'allowed');
    this.#labels = labels;
    this.#wantsAllowed = models.includes('allowed');
    const { table } = model;
    const both = labels.find((name) => models.includes(name));
    if (both) throw table.definitionError(`a repository lists ${both} in both with and labels`);
    const unknown = [...this.#models, ...labels].find((name) => !table.declaredRelations.has(name));
    if (unknown)
      throw table.definitionError(`a repository loads "${unknown}", which is not a relation`);
  }

  get loadsAnything(): boolean {
    return this.#models.length > 0 || this.#labels.length > 0 || this.#addsAllowed;
  }

  get #addsAllowed(): boolean {
    const { policy, columns } = this.#model.table;
    return (this.#wantsAllowed || !!policy) && !columns.has('allowed');
  }

  async load(rows: readonly TableModel[]): Promise<void> {
    if (rows.length === 0) return;
    for (const name of this.#models) await this.#loadModels(name, rows);
    for (const name of this.#labels) await this.#loadLabels(name, rows);
    if (!this.#addsAllowed) return;
    const allowedFor = await allowedForRows(this.#model.table, idsOf(rows));
    for (const row of rows) attach(row, { allowed: allowedFor(row.id) });
  }

  async choices(name: string, request: ChoiceRequest): Promise<CursorPage<Reference>> {
    if (this.#labels.includes(name)) return findChoices(this.#relation(name).target, request);
    throw invalidValue('relation', `must be one of ${this.#labels.join(', ') || 'the labels'}`);
  }

  async #loadModels(name: string, rows: readonly TableModel[]): Promise<void> {
    if (this.#relation(name).target.entity) {
      throw this.#model.table.definitionError(
        `${name} is another module's, so a repository can list it in labels, and not in with`,
      );
    }
    await this.#model.fetchGraph(rows as TableModel[], name);
    for (const row of rows) {
      const related: unknown = Reflect.get(row, name);
      // Ids rise with time.
      if (Array.isArray(related)) related.sort((a, b) => (a.id < b.id ? -1 : 1));
    }
  }

  async #loadLabels(name: string, rows: readonly TableModel[]): Promise<void> {
    const relation = this.#relation(name);
    if (relation.kind === 'hasMany')
      throw this.#model.table.definitionError(`list ${name} in with, and not in labels`);
    if (relation.kind === 'manyToMany') {
      const links = await findLinks(relation, idsOf(rows));
      const labels = await findLabels(relation.target, [...links.values()].flat());
      for (const row of rows) {
        const ids = links.get(row.id) ?? [];
        const references = ids.map((id) => ({ id, label: labels.get(id) ?? null }));
        attach(row, { [name]: references, [relation.idsField]: ids });
      }
      return;
    }
    const idOf = (row: TableModel): string | null => Reflect.get(row, relation.field) ?? null;
    const ids = rows.map(idOf).filter((id) => id !== null);
    // A row in the bin may refer to one that was deleted with it.
    const labels = await findLabels(relation.target, ids, { deleted: 'include' });
    for (const row of rows) {
      const id = idOf(row);
      attach(row, { [name]: id === null ? null : { id, label: labels.get(id) ?? null } });
    }
  }

  #relation(name: string): Relation {
    return relationOf(this.#model.table, name) as Relation;
  }
}

function idsOf(rows: readonly TableModel[]): string[] {
  return rows.map(({ id }) => id);
}

/** These are no columns, so saving the model again must not send them. */
function attach(row: TableModel, values: Row): void {
  Object.assign(row, values);
  row.$omitFromDatabaseJson(Object.keys(values));
}
