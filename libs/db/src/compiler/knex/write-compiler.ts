import type { Knex } from 'knex';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import { fieldOf } from '../../schema/naming.ts';
import type { Row } from '../../schema/row.ts';
import { type Picking, RowCapture, type WriteKind } from '../rules/row-capture.ts';
import { superviseWrite } from '../rules/supervise-write.ts';
import type { TableUse } from '../rules/table-use.ts';
import { conflictTarget, proposedValues } from '../rules/upsert.ts';
import { refusePicking } from './dropped-clauses.ts';
import { tableUseIn } from './find-table-use.ts';
import { splitRows } from './insert-parts.ts';
import type { BuilderState, CompiledQuery } from './internals.ts';
import { isPlainObject } from './mentions.ts';
import { ReadCompiler } from './read-compiler.ts';

/** Applies the mixins to writes, and refuses the writes for which they could not hold. */
export class WriteCompiler extends ReadCompiler {
  // Knex refuses a delete with a limit, which holds here.
  override invalidClauses = { truncate: ['where', 'having', 'limit'] };

  override insert(): CompiledQuery | '' {
    const use = this.#beginWrite('insert');
    const given = [this.single.insert].flat();
    if (!given.every(isPlainObject)) {
      if (use) throw refusal(use, 'Read the rows first, then insert them');
      return super.insert();
    }
    const parts = this.isNested ? [given] : this.#split(use, given);
    if (parts.length > 1) return this.#insertInParts(parts);
    return use ? this.#insertRows(use, given) : super.insert();
  }

  override update(): CompiledQuery {
    const use = this.#beginWrite('update');
    this.single.update = this.#valuesWithCounters();
    this.single.counter = {};
    if (!use) return super.update();
    return this.#change(
      use,
      'update',
      this.#orUnchanged(use, use.stamp('update', this.single.update)),
    );
  }

  override del(): CompiledQuery {
    const use = this.#beginWrite('delete');
    if (!use) return super.del();
    const stamps = use.stampDeletion();
    return this.#change(use, stamps ? 'softDelete' : 'delete', stamps);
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
      this.use ?? others.map((other) => tableUseIn(this.client, other)).find(Boolean);
    if (involved && others.length > 0) {
      throw refusal(
        involved,
        'Pick the rows with whereIn() or whereExists() instead of join(), using() or updateFrom()',
      );
    }
    if (this.use && this.isNested) {
      throw refusal(this.use, 'Run the write as a statement of its own, not inside another');
    }
    if (this.use && operation === 'insert' && this.use.options.expectedVersion !== undefined) {
      throw refusal(this.use, 'Use expectVersion() with an update or a delete');
    }
    if (!this.use) refusePicking(this.source, operation);
    return this.use;
  }

  #split(use: TableUse | undefined, rows: readonly Row[]): Row[][] {
    const { merge } = this.single;
    const mergesColumns = !!merge && !isPlainObject(merge.updates);
    const generatesIds = !!use && !use.table.options.existing;
    return splitRows(rows, {
      stamps: (use?.table.managed.size ?? 0) + Number(generatesIds),
      // `proposedValues` distinguishes the rows of one statement by their ids.
      needsOneShape: mergesColumns && !(generatesIds && !rows.some(({ id }) => isSql(id))),
    });
  }

  #insertInParts(rowsOfParts: readonly Row[][]): CompiledQuery {
    if (this.source._statements.some(({ grouping }) => grouping === 'with')) {
      throw new UnsupportedQueryError(
        'This insert needs several statements, and with() would run for each. Run it beforehand.',
      );
    }
    const parts = rowsOfParts.map((insert) =>
      this.compileSeparately({ ...this.source, _single: { ...this.source._single, insert } }),
    );
    return {
      sql: parts.map(({ sql }) => sql).join('; '),
      bindings: parts.flatMap(({ bindings = [] }) => bindings),
      returning: this.single.returning,
      parts,
    };
  }

  #insertRows(use: TableUse, given: readonly Row[]): CompiledQuery | '' {
    const rows = given.map((row) => use.newRow(row));
    this.single.insert = rows;
    const { onConflict, merge } = this.single;
    if (onConflict) this.single.onConflict = conflictTarget(use, onConflict);
    const merged = merge && this.#mergedValues(use, rows, merge.updates);
    if (merged) this.single.merge = { updates: merged };

    const compiled = super.insert();
    if (compiled === '') return compiled;
    const written = merged ? [...rows, merged] : rows;
    const unmerged = onConflict ? 'ignore' : 'insert';
    const capture = new RowCapture(use, merged ? 'upsert' : unmerged, written, compiled.returning);
    const mustWrite = merged && !this.grouped.where ? rows.length : undefined;
    return {
      ...compiled,
      sql: compiled.sql + capture.returning(),
      supervise: superviseWrite({ ...this.#write(use, capture), rows: written, mustWrite }),
    };
  }

  /** Treats the merge as the update that it is. */
  #mergedValues(use: TableUse, rows: readonly Row[], updates: string[] | Row | undefined): Row {
    if (this.single.onConflict === true) {
      throw new UnsupportedQueryError(
        'merge() needs to know the key. Name its columns in onConflict().',
      );
    }
    if (updates !== undefined && typeof updates !== 'object') {
      throw new UnsupportedQueryError('merge() takes a list of columns or an object of values.');
    }
    const values = isPlainObject(updates) ? updates : proposedValues(use, rows, updates);
    return this.#orUnchanged(use, use.stamp('update', values));
  }

  #valuesWithCounters(): Row {
    const { update = {}, counter = {} } = this.single;
    const set = Object.keys(update).filter((key) => update[key] !== undefined);
    const twice = Object.keys(counter).find((key) => set.map(fieldOf).includes(fieldOf(key)));
    if (!twice) return { ...update, ...counter };
    throw new UnsupportedQueryError(`${twice} is both set and incremented. Do one of the two.`);
  }

  /** SET needs a column even when every given one was a mixin's. */
  #orUnchanged(use: TableUse, values: Row): Row {
    return Object.keys(values).length > 0 ? values : { id: this.client.raw('??', [use.ref('id')]) };
  }

  /** Updates with `values`, or deletes without. */
  #change(use: TableUse, kind: WriteKind, values: Row | undefined): CompiledQuery {
    const { returning, only } = this.single;
    const capture = new RowCapture(use, kind, [values ?? {}], returning);
    const target = `${only ? 'only ' : ''}${this.tableName}`;
    const head = values
      ? `${this.with()}update ${target} set ${this._prepUpdate(values).join(', ')}`
      : `${this.with()}delete from ${target}`;
    const rows = capture.pickRows(this.#picking(target));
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

  #picking(source: string): Picking {
    const where = this.where() ?? '';
    const picking = {
      source,
      where,
      isExclusive: this.single.lock === 'forUpdate',
      waitMode: this.waitMode(),
    };
    if (!this.#isSliced) return picking;
    this.collateOrder();
    return { ...picking, slice: `${this.order()} ${this.limit()} ${this.offset()}` };
  }

  get #isSliced(): boolean {
    return this.single.limit !== undefined || !!this.single.offset;
  }

  #write(use: TableUse, capture: RowCapture) {
    return { use, capture, newQuery: () => this.client.queryBuilder() as Knex.QueryBuilder };
  }

  /** A read of the rows that this write targets. */
  #matchingRows(): Knex.QueryBuilder {
    const groupings = ['where', 'with', ...(this.#isSliced ? ['order'] : [])];
    const state: Partial<BuilderState> = {
      _single: { ...this.source._single, filterAs: this.operation },
      _statements: this.source._statements.filter(({ grouping }) => groupings.includes(grouping)),
    };
    return Object.assign(this.client.queryBuilder() as Knex.QueryBuilder, state);
  }
}

function refusal({ table }: TableUse, fix: string): UnsupportedQueryError {
  return new UnsupportedQueryError(`The rules of ${table.fullName} cannot hold here. ${fix}.`);
}
