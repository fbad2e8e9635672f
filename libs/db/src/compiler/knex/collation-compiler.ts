import type { Knex } from 'knex';
import { fieldOf, snakeCase } from '../../schema/naming.ts';
import { ClauseCompiler } from './clause-compiler.ts';
import { findColumn, selectionsOf } from './find-column.ts';
import { type Clause, type CompiledQuery, identifierOf, partsOfRaw } from './internals.ts';

/**
 * Sorts text columns alphabetically. The collation is named in each query and not on the column,
 * so that it holds in a database of any age and locale, with no migration.
 */
export class CollationCompiler extends ClauseCompiler {
  readonly #collation: string | null;
  #hasHiddenColumns = false;

  constructor(
    client: Knex.Client,
    builder: Knex.QueryBuilder,
    bindings: unknown[] | undefined,
    collation: string | null,
  ) {
    super(client, builder, bindings);
    this.#collation = collation;
  }

  override toSQL(method?: string, timeZone?: string): CompiledQuery {
    const compiled = super.toSQL(method, timeZone);
    if (this.#hasHiddenColumns) compiled.hasHiddenColumns = true;
    return compiled;
  }

  override select(): string {
    // A union can be ordered by its bare columns only.
    if (!this.grouped.union) this.collateOrder();
    return super.select();
  }

  override analytic(clause: Clause): string {
    const order = clause.order?.map((term) => {
      const spelledOut = typeof term === 'string' ? { column: term } : term;
      return { ...spelledOut, column: this.#collated(spelledOut.column) ?? spelledOut.column };
    });
    return super.analytic({ ...clause, order });
  }

  /** "After this name" has to mean what the order means, or paging by hand would skip rows. */
  override whereBasic(clause: Clause): string {
    return super.whereBasic(isRange(clause) ? this.#withCollatedColumn(clause) : clause);
  }

  override whereBetween(clause: Clause): string {
    return super.whereBetween(this.#withCollatedColumn(clause));
  }

  override havingBasic(clause: Clause): string {
    return super.havingBasic(isRange(clause) ? this.#withCollatedColumn(clause) : clause);
  }

  override havingBetween(clause: Clause): string {
    return super.havingBetween(this.#withCollatedColumn(clause));
  }

  protected collateOrder(): void {
    const { order, columns = [] } = this.grouped;
    if (!order) return;
    const keys = order.map(({ type, value }) =>
      type === 'orderByBasic' ? this.#sortKey(value) : undefined,
    );
    if (!keys.some(Boolean) || this.#hasRawDistinct()) return;
    if (columns.some(({ distinct }) => distinct)) this.#collateDistinct(order, keys);
    else if (columns.some(({ distinctOn }) => distinctOn)) this.#collateDistinctOn(order, keys);
    else this.grouped.order = order.map((term, index) => this.#sortedBy(term, keys[index]));
  }

  #hasRawDistinct(): boolean {
    const [first] = selectionsOf(this.source);
    return /^\s*distinct\b/i.test(partsOfRaw(first?.target)?.sql ?? '');
  }

  /** SELECT DISTINCT sorts only by what it selects, and a subquery must not gain a column. */
  #collateDistinct(order: readonly Clause[], keys: readonly (Knex.Raw | undefined)[]): void {
    if (this.isNested) return;
    const hidden = keys.flatMap((key, index) =>
      key ? this.client.raw(`? as "~sort${index}"`, [key]) : [],
    );
    const star = selectionsOf(this.source).length === 0 ? ['*'] : [];
    this.grouped.columns = [
      ...(this.grouped.columns ?? []),
      { grouping: 'columns', value: [...star, ...hidden] },
    ];
    // With the bare term, PostgreSQL still refuses a column that the caller did not select.
    this.grouped.order = order.flatMap((term, index) =>
      keys[index] ? [this.#sortedBy(term, this.client.raw(`"~sort${index}"`)), term] : term,
    );
    this.#hasHiddenColumns = true;
  }

  /** DISTINCT ON has to spell its columns as the order does. */
  #collateDistinctOn(order: readonly Clause[], keys: readonly (Knex.Raw | undefined)[]): void {
    const { columns = [] } = this.grouped;
    const listed = columns.flatMap(({ distinctOn, value }) => (distinctOn ? value : []));
    if (!listed.every(identifierOf) || order.some(({ type }) => type !== 'orderByBasic')) return;
    const keyOf = (column: unknown) => this.#sortKey(column) ?? column;
    this.grouped.columns = columns.map((clause) =>
      clause.distinctOn ? { ...clause, value: [clause.value].flat().map(keyOf) } : clause,
    );
    this.grouped.order = order.map((term, index) => this.#sortedBy(term, keys[index]));
  }

  /** In ORDER BY, a bare name means an entry of the select list before it means a column. */
  #sortKey(term: unknown): Knex.Raw | undefined {
    const name = identifierOf(term);
    if (!name || name.includes('.')) return this.#collated(name);
    const selected = selectionsOf(this.source).find(({ target, alias }) => {
      const output = alias ?? (typeof target === 'string' ? target : '');
      return fieldOf(output) === fieldOf(name);
    });
    if (selected) return this.#collated(selected.target);
    const key = this.#collated(name);
    return key && !this.#isComputed(snakeCase(name)) ? key : undefined;
  }

  /** Whether raw SQL or an aggregate in the select list goes by this name. */
  #isComputed(name: string): boolean {
    const { columns = [] } = this.grouped;
    const probe = Object.assign(this.client.queryBuilder(), { _statements: columns });
    const list = probe.toSQL().sql.toLowerCase().replaceAll('"', '');
    return `${list},`.includes(` ${name},`);
  }

  #withCollatedColumn(clause: Clause): Clause {
    return { ...clause, column: this.#collated(clause.column) ?? clause.column };
  }

  #collated(column: unknown): Knex.Raw | undefined {
    const found = this.#collation ? findColumn(this.queries, column) : undefined;
    if (!found || found.field === 'tenantId' || !/^(string|text)$/.test(found.type.kind))
      return undefined;
    const cast = found.isMapped ? '::text' : '';
    return this.client.raw(`??${cast} collate ${this.#collation}`, [identifierOf(column)]);
  }

  /** Knex leaves out `nulls first` after raw SQL, so the whole term is spelled out here. */
  #sortedBy(term: Clause, key: Knex.Raw | undefined): Clause {
    if (!key) return term;
    const direction = term.direction || 'asc';
    const nulls = /^(first|last)$/i.test(term.nulls ?? '') ? ` nulls ${term.nulls}` : '';
    const value =
      typeof direction === 'string'
        ? this.client.raw(`? ${direction}${nulls}`, [key])
        : this.client.raw(`? ?${nulls}`, [key, direction]);
    return { grouping: 'order', type: 'orderByRaw', value };
  }
}

function isRange({ operator }: Clause): boolean {
  return typeof operator === 'string' && /^[<>]=?$/.test(operator);
}
