import type { Knex } from 'knex';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import {
  ANY_VISIBLE,
  AUTHORIZED,
  CASCADE,
  type Cascade,
  NUMBERED,
  RULES_APPLIED,
  UNMASKED,
} from '../../schema/internal-options.ts';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import { fieldOf } from '../../schema/naming.ts';
import type { Row } from '../../schema/row.ts';
import { activePolicyOf } from '../../work/actor.ts';
import {
  readOnlyError,
  readOnlyFieldsOf,
  refuseHiddenColumns,
  splitReadOnlyFields,
  withoutPolicyDefaults,
} from '../policies/field-rules.ts';
import { asBoolean, type Verdict } from '../policies/verdict.ts';
import { verdictOnReference, visibilityColumn } from '../policies/visible-references.ts';
import { authorizeChange, PERMITTED, rowDenied } from '../rules/authorize-write.ts';
import { referencesIn } from '../rules/references.ts';
import { concernsOtherTables, type RelatedKind, runRelatedWrite } from '../rules/related-writes.ts';
import { type Picking, RowCapture, type WriteKind } from '../rules/row-capture.ts';
import { withSequenceNumbers } from '../rules/sequences.ts';
import { superviseWrite } from '../rules/supervise-write.ts';
import type { TableUse } from '../rules/table-use.ts';
import { conflictTarget, proposedValues } from '../rules/upsert.ts';
import { refusePicking } from './dropped-clauses.ts';
import { tableUseIn } from './find-table-use.ts';
import { splitRows } from './insert-parts.ts';
import { type BuilderState, type CompiledQuery, type Single, stateOf } from './internals.ts';
import { isPlainObject } from './mentions.ts';
import { ownExpressionsOf } from './own-expressions.ts';
import { ReadCompiler } from './read-compiler.ts';

const UNSLICED = { limit: undefined, offset: undefined, lock: undefined, waitMode: undefined };

/** Applies the mixins and the policy to writes, and refuses the writes for which they could not hold. */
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
    const compiled = this.#insertAll(use, given);
    if (!compiled || !use?.table.sequences.length || NUMBERED in use.options) return compiled;
    if (this.single.onConflict) {
      throw refusal(use, 'A skipped row would leave a gap in its sequence. Leave out onConflict()');
    }
    const runInSteps: CompiledQuery['runInSteps'] = async (run) => {
      const insert = await withSequenceNumbers(use, given);
      return run(this.#variant({ insert }, { [NUMBERED]: true }));
    };
    return { ...compiled, runInSteps };
  }

  override update(): CompiledQuery {
    const use = this.#beginWrite('update');
    this.single.update = this.#valuesWithCounters();
    this.single.counter = {};
    if (!use) return super.update();
    const { changes, repeated } = splitReadOnlyFields(
      use.table,
      use.stamp('update', this.single.update),
    );
    const hasOwnChanges = Object.keys(changes).some((field) => !use.table.managed.has(field));
    // A restore is judged by the rule for deletes, which gives no right to change a field.
    if (use.options.restore && hasOwnChanges && activePolicyOf(use.table))
      throw refusal(use, 'Restore the rows first, then change them');
    return this.#change(use, 'update', this.#orUnchanged(use, changes), repeated);
  }

  override del(): CompiledQuery {
    const use = this.#beginWrite('delete');
    if (!use) return super.del();
    const stamps = use.stampDeletion();
    return this.#change(use, stamps ? 'softDelete' : 'delete', stamps);
  }

  override truncate(): string {
    const { use } = this;
    if (use && (use.table.mixins.length > 0 || use.table.policy))
      throw refusal(use, 'Use hardDelete(), not truncate()');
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
    if (this.use?.hiddenFields.length)
      refuseHiddenColumns(
        this.use.table,
        this.use.alias,
        ownExpressionsOf(this.client, this.source),
      );
    return this.use;
  }

  #insertAll(use: TableUse | undefined, given: readonly Row[]): CompiledQuery | '' {
    const parts = this.isNested ? [given] : this.#split(use, given);
    if (parts.length > 1) return this.#insertInParts(parts);
    return use ? this.#insertRows(use, given) : super.insert();
  }

  /** Compiles this write again, with other values or options, and with `statements` for its clauses. */
  #variant(
    single: Single,
    options: QueryOptions,
    statements = this.source._statements,
  ): CompiledQuery {
    const mixinOptions = { ...this.source._single.mixinOptions, ...options };
    const _single = { ...this.source._single, ...single, mixinOptions };
    return this.compileSeparately({ ...this.source, _single, _statements: statements });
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

  #insertInParts(rowsOfParts: readonly (readonly Row[])[]): CompiledQuery {
    if (this.source._statements.some(({ grouping }) => grouping === 'with')) {
      throw new UnsupportedQueryError(
        'This insert needs several statements, and with() would run for each. Run it beforehand.',
      );
    }
    const parts = rowsOfParts.map((insert) => this.#variant({ insert }, {}));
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
    const merged =
      merge &&
      this.#mergedValues(use, withoutPolicyDefaults(use.table, rows, given), merge.updates);
    if (merged) this.single.merge = { updates: merged };

    const compiled = super.insert();
    if (compiled === '') return compiled;
    const written = merged ? [...rows, merged] : rows;
    const unmerged = onConflict ? 'ignore' : 'insert';
    const capture = new RowCapture(use, merged ? 'upsert' : unmerged, written, compiled.returning);
    const mustWrite = merged && !this.grouped.where ? rows.length : undefined;
    const verdict = merged ? verdictOfUpsert(use) : use.verdict('create');
    if (verdict === false) throw rowDenied(use.table, 'create');
    const checkedRule = verdict === true ? undefined : 'create';
    return {
      ...compiled,
      sql: compiled.sql + capture.returning(this.#checks(use, verdict, capture, written)),
      supervise: superviseWrite({ use, capture, rows: written, mustWrite, checkedRule }),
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
    const stamped = use.stamp('update', values);
    const readOnly = readOnlyFieldsOf(use.table).filter((field) => field in stamped);
    if (readOnly.length > 0) throw readOnlyError(readOnly);
    return this.#orUnchanged(use, stamped);
  }

  /** The columns of the RETURNING list by which the written rows are checked against policies. */
  #checks(use: TableUse, verdict: Verdict, capture: RowCapture, rows: readonly Row[]): string[] {
    const column = (outcome: Verdict, name: string) =>
      `${this.formatter.wrap(asBoolean(use, outcome))} as "${name}"`;
    const columns = verdict === true ? [] : [column(verdict, PERMITTED)];
    const references = referencesIn(use.table, rows);
    for (const [index, field] of capture.watchedReferences.entries()) {
      const isVisible = verdictOnReference(use, field, references.get(field)?.table);
      if (isVisible !== undefined) columns.push(column(isVisible, visibilityColumn(index)));
    }
    return columns;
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
  #change(
    use: TableUse,
    kind: WriteKind,
    values: Row | undefined,
    repeated: Row = {},
  ): CompiledQuery {
    const { returning, only } = this.single;
    const capture = new RowCapture(use, kind, [values ?? {}], returning);
    const target = `${only ? 'only ' : ''}${this.tableName}`;
    const head = values
      ? `${this.with()}update ${target} set ${this._prepUpdate(values).join(', ')}`
      : `${this.with()}delete from ${target}`;
    const rows = capture.pickRows(this.#picking(target));
    const action = use.actionOf(kind === 'update' ? 'update' : 'delete');
    const verdict = action === 'update' ? use.verdict('updateTo') : true;
    const ownList = this._returning(returning);
    const checks = this.#checks(use, verdict, capture, [values ?? {}]);
    const sql = `${head} ${rows}${ownList}${capture.returning(checks)}`;

    const visibleRows = () => this.#matchingRows({ [ANY_VISIBLE]: true });
    const authorize = (rows: () => Knex.QueryBuilder) =>
      authorizeChange({ use, action, repeated, visibleRows: rows });
    const relatedKind =
      kind === 'update' ? action === 'delete' && 'restore' : (kind as RelatedKind);
    if (relatedKind && concernsOtherTables(use, relatedKind)) {
      const runInSteps: CompiledQuery['runInSteps'] = (run) =>
        runRelatedWrite({
          use,
          kind: relatedKind,
          visibleRows,
          authorize: (ids) => authorize(() => this.#lockedRows(use, ids)),
          writeRows: (ids, cascade) => run(this.#onRows(use, ids, cascade)),
        });
      return { sql, returning, runInSteps };
    }
    const supervise = superviseWrite({
      use,
      capture,
      rows: [values ?? {}],
      matching: () => this.#matchingRows(),
      authorize: use.table.policy && (() => authorize(visibleRows)),
      checkedRule: verdict === true ? undefined : 'updateTo',
    });
    return { sql, returning, supervise };
  }

  /** Whether or not they are still visible, so that none escapes the check. */
  #lockedRows(use: TableUse, ids: readonly string[]): Knex.QueryBuilder {
    const rows = this.#matchingRows({ [AUTHORIZED]: true });
    const state = stateOf(rows);
    state._statements = [];
    Object.assign(state._single, UNSLICED);
    return rows.whereRaw('?? = any(?)', [use.ref('id'), [...ids]]);
  }

  /** This write on rows that are locked and authorized already. */
  #onRows(use: TableUse, ids: readonly string[], cascade: Cascade | undefined): CompiledQuery {
    const byIds = this.client.queryBuilder().whereRaw('?? = any(?)', [use.ref('id'), [...ids]]);
    // A hard delete may have removed the very rows by which the policy let the caller in.
    const authorized = this.operation === 'delete' && { [AUTHORIZED]: true };
    const options = { [RULES_APPLIED]: true, [CASCADE]: cascade, ...authorized };
    return this.#variant(UNSLICED, options, stateOf(byIds)._statements);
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

  /** A read of the rows that this write targets. */
  #matchingRows(options: QueryOptions = {}): Knex.QueryBuilder {
    const groupings = ['where', 'with', ...(this.#isSliced ? ['order'] : [])];
    const mixinOptions = { ...this.source._single.mixinOptions, ...options, [UNMASKED]: true };
    const state: Partial<BuilderState> = {
      _single: { ...this.source._single, filterAs: this.operation, mixinOptions },
      _statements: this.source._statements.filter(({ grouping }) => groupings.includes(grouping)),
    };
    return Object.assign(this.client.queryBuilder() as Knex.QueryBuilder, state);
  }
}

function refusal({ table }: TableUse, fix: string): UnsupportedQueryError {
  return new UnsupportedQueryError(`The rules of ${table.fullName} cannot hold here. ${fix}.`);
}

/** PostgreSQL leaves `xmax` at 0 in the rows that an upsert has inserted. */
function verdictOfUpsert(use: TableUse): Verdict {
  const create = use.verdict('create');
  const updateTo = use.verdict('updateTo');
  if (create === true && updateTo === true) return true;
  const bindings = [use.ref('xmax'), asBoolean(use, create), asBoolean(use, updateTo)];
  return use.sql('case when ?? = 0 then ? else ? end', bindings);
}
