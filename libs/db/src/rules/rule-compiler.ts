import type { Knex } from 'knex';
import type { Row } from '../connection/statement.ts';
import { UnsupportedQueryError } from '../errors.ts';
import { indexesOf } from '../tables/constraints.ts';
import type { BuilderState, CompiledQuery } from './knex-internals.ts';
import { ReadCompiler } from './read-compiler.ts';
import { RowCapture } from './row-capture.ts';
import { superviseWrite } from './supervise-write.ts';
import { fieldOf, isPlainObject, TableUse } from './table-use.ts';

// Compiling is synchronous, so this tells a statement from one nested in it.
let compilersAtWork = 0;

/** Applies the mixins to writes, and refuses the writes for which they could not hold. */
export class RuleCompiler extends ReadCompiler {
  override toSQL(method?: string, timeZone?: string): CompiledQuery {
    compilersAtWork++;
    try {
      return super.toSQL(method, timeZone);
    } finally {
      compilersAtWork--;
    }
  }

  override insert(): CompiledQuery | '' {
    const use = this.#beginWrite('insert');
    if (!use) return super.insert();
    const given = [this.single.insert].flat();
    if (!given.every(isPlainObject)) throw refusal(use, 'Read the rows first, then insert them');
    const rows = given.map((row) => use.newRow(row));
    this.single.insert = rows;
    const merged = this.single.onConflict ? this.#prepareUpsert(use, given) : undefined;

    const compiled = super.insert();
    if (compiled === '') return compiled;
    const capture = new RowCapture(use, merged ? 'upsert' : 'insert', compiled.returning);
    const mustWrite = merged && !this.grouped.where ? rows.length : undefined;
    return {
      ...compiled,
      sql: compiled.sql + capture.returning(),
      supervise: superviseWrite({
        ...this.#write(use, capture),
        rows: [...rows, merged ?? {}],
        mustWrite,
      }),
    };
  }

  override update(): CompiledQuery {
    const use = this.#beginWrite('update');
    if (!use) return super.update();
    const counted = Object.entries(this.single.counter ?? {}).map(([key, amount]) => [
      key,
      this.client.raw('?? + ?', [key, amount]),
    ]);
    this.single.counter = {};
    const values = use.stamp('update', { ...Object.fromEntries(counted), ...this.single.update });
    return this.#change(use, orUnchanged(values, this.client.raw('??', [use.ref('id')])));
  }

  override del(): CompiledQuery {
    const use = this.#beginWrite('delete');
    return use ? this.#change(use, use.stampDeletion()) : super.del();
  }

  override truncate(): string {
    if (this.use?.table.mixins.length) throw refusal(this.use, 'Use hardDelete(), not truncate()');
    return super.truncate();
  }

  #beginWrite(operation: 'insert' | 'update' | 'delete'): TableUse | undefined {
    this.operation = operation;
    const others = [
      ...(this.grouped.join ?? []),
      ...[this.single.using, this.single.updateFrom].flat().map((table) => ({ table })),
    ].filter((other) => other.table);
    const involved =
      this.use ?? others.map((other) => TableUse.of(this.client, other)).find(Boolean);
    if (involved && others.length > 0) {
      throw refusal(involved, 'Pick the rows with whereIn or whereExists instead of a join');
    }
    if (this.use && compilersAtWork > 1) {
      throw refusal(this.use, 'Run the write as a statement of its own, not inside another');
    }
    if (this.use && operation === 'insert' && this.use.options.expectedVersion !== undefined) {
      throw refusal(this.use, 'Use expectVersion() with an update or a delete');
    }
    return this.use;
  }

  /** Updates with `values`, or deletes without. */
  #change(use: TableUse, values: Row | undefined): CompiledQuery {
    const { returning } = this.single;
    const capture = new RowCapture(use, values ? 'update' : 'delete', returning);
    const head = values
      ? `${this.with()}update ${this.tableName} set ${this._prepUpdate(values).join(', ')}`
      : `${this.with()}delete from ${this.tableName}`;
    const rows = capture.pickRows(this.tableName, this.where() ?? '');
    return {
      sql: `${head} ${rows}${this._returning(returning)}${capture.returning()}`,
      returning,
      supervise: superviseWrite({
        ...this.#write(use, capture),
        rows: [values ?? {}],
        matching: () => this.#matchingRows(),
      }),
    };
  }

  /** Points the conflict at the real index, and treats the merge as the update that it is. */
  #prepareUpsert(use: TableUse, given: Row[]): Row | undefined {
    const target = [this.single.onConflict].flat();
    if (target.every((key) => typeof key === 'string')) {
      const wanted = target.map(fieldOf).filter((field) => field !== 'tenantId');
      const index = indexesOf(use.table).find(
        ({ unique, fields }) => unique && fields.toSorted().join() === wanted.toSorted().join(),
      );
      if (index) this.single.onConflict = this.client.raw(index.target);
    }
    if (!this.single.merge) return undefined;

    const { updates = given.flatMap(Object.keys) } = this.single.merge;
    const proposed = (field: string) => [field, this.client.raw('excluded.??', [field])];
    const isOwn = (field: string) => field !== 'id' && !use.table.managed.has(field);
    const values = Array.isArray(updates)
      ? Object.fromEntries(updates.map(fieldOf).filter(isOwn).map(proposed))
      : updates;
    const merged = orUnchanged(use.stamp('update', values), this.client.raw('??', [use.ref('id')]));
    this.single.merge = { updates: merged };
    return merged;
  }

  #write(use: TableUse, capture: RowCapture) {
    return { use, capture, newQuery: () => this.client.queryBuilder() as Knex.QueryBuilder };
  }

  /** A read of the rows that this write aims at. */
  #matchingRows(): Knex.QueryBuilder {
    const { schema, table, mixinOptions } = this.single;
    const state: BuilderState = {
      _single: { schema, table, mixinOptions },
      _statements: this.source._statements.filter(({ grouping }) =>
        /^(where|with)$/.test(grouping),
      ),
    };
    return Object.assign(this.client.queryBuilder() as Knex.QueryBuilder, state);
  }
}

/** SET needs a column even when every given one was a mixin's. */
function orUnchanged(values: Row, ownId: unknown): Row {
  return Object.keys(values).length > 0 ? values : { id: ownId };
}

function refusal({ table }: TableUse, fix: string): UnsupportedQueryError {
  return new UnsupportedQueryError(`The rules of ${table.fullName} cannot hold here. ${fix}.`);
}
