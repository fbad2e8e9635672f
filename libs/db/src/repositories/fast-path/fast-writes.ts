import type { Knex } from 'knex';
import { addQueryOptions, stateOf } from '../../compiler/knex/internals.ts';
import { RowCapture } from '../../compiler/rules/row-capture.ts';
import { runSupervised, superviseWrite, type Write } from '../../compiler/rules/supervise-write.ts';
import { ALREADY_STAMPED, TableUse } from '../../compiler/rules/table-use.ts';
import type { TableModel } from '../../models/define-table.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import type { Row, Statement } from '../../work/statement.ts';
import type { CompiledStatements } from './sql-cache.ts';

/** Writes of one row. Only their SQL is kept: the mixins stamp, check and report each of them. */
export class CompiledWrites {
  readonly #model: typeof TableModel;
  readonly #statements: CompiledStatements;

  constructor(model: typeof TableModel, statements: CompiledStatements) {
    this.#model = model;
    this.#statements = statements;
  }

  insert(values: Row): Promise<TableModel | undefined> {
    const use = this.#use();
    const row = use.newRow(values);
    const capture = new RowCapture(use, 'insert', [row], '*');
    const statement = this.#statement('insert', row, [], (standIns) =>
      this.#stampedQuery().insert(standIns).returning('*'),
    );
    return this.#run(statement, { use, capture, rows: [row] });
  }

  /** Only for a table whose writes need no check beforehand and no report afterwards. */
  append(values: Row): Promise<void> {
    const row = this.#use().newRow(values);
    const statement = this.#statement('append', row, [], (standIns) =>
      this.#stampedQuery().insert(standIns),
    );
    return this.#statements.postpone(statement);
  }

  update(id: string, values: Row, version: number | undefined): Promise<TableModel | undefined> {
    const use = this.#use({ expectedVersion: version });
    const row = use.stamp('update', values);
    const capture = new RowCapture(use, 'update', [row], '*');
    const conditions = version === undefined ? [id] : [id, version];
    const key = `update ${capture.feedsChanges} ${conditions.length}`;
    const statement = this.#statement(key, row, conditions, (standIns, [wanted, expected]) =>
      this.#stampedQuery()
        .where({ [use.ref('id')]: wanted, ...(expected && { [use.ref('version')]: expected }) })
        .update(standIns)
        .returning('*'),
    );
    const matching = () => this.#query().where({ id });
    return this.#run(statement, { use, capture, rows: [row], matching });
  }

  #statement(
    kind: string,
    row: Row,
    conditions: readonly unknown[],
    build: (standIns: Row, conditions: string[]) => Knex.QueryBuilder,
  ): Statement {
    const [fields, values] = [Object.keys(row), Object.values(row)];
    return this.#statements.get(`${kind} ${fields}`, [...values, ...conditions], (standIns) => {
      // A mixin's SQL, such as the next version, is part of the statement.
      const entries = fields.map((field, index) => [
        field,
        isSql(values[index]) ? values[index] : standIns[index],
      ]);
      return build(Object.fromEntries(entries), standIns.slice(fields.length));
    });
  }

  async #run(
    statement: Statement,
    write: Omit<Write, 'newQuery'>,
  ): Promise<TableModel | undefined> {
    const { rows } = await runSupervised(
      superviseWrite({ ...write, newQuery: () => this.#model.knex().queryBuilder() }),
      () => this.#statements.run(statement),
    );
    return rows[0] && this.#statements.toModel(rows[0]);
  }

  #use(options = {}): TableUse {
    return new TableUse(this.#model.knex().client, this.#model.table, undefined, options);
  }

  #query(): Knex.QueryBuilder {
    const query = this.#model.knex()(this.#model.table.fullName);
    stateOf(query)._single.definition = this.#model.table;
    return query;
  }

  #stampedQuery(): Knex.QueryBuilder {
    const query = this.#query();
    addQueryOptions(query, { [ALREADY_STAMPED]: true });
    return query;
  }
}
