import type { Knex } from 'knex';
import { addQueryOptions, setDefinition } from '../../compiler/knex/annotations.ts';
import { tableUseOf } from '../../compiler/knex/find-table-use.ts';
import { RowCapture } from '../../compiler/rules/row-capture.ts';
import { runSupervised, superviseWrite, type Write } from '../../compiler/rules/supervise-write.ts';
import { ALREADY_STAMPED, type TableUse } from '../../compiler/rules/table-use.ts';
import type { TableModel } from '../../models/define-table.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import { serializeJson } from '../../schema/columns/json.ts';
import type { Row } from '../../schema/row.ts';
import type { Statement } from '../../work/statement.ts';
import type { SqlCache } from './sql-cache.ts';

/** Writes of one row. Only their SQL is cached: the mixins still stamp, check and report each of them. */
export class FastWrites {
  readonly #model: typeof TableModel;
  readonly #cache: SqlCache;

  constructor(model: typeof TableModel, cache: SqlCache) {
    this.#model = model;
    this.#cache = cache;
  }

  insert(values: object): Promise<TableModel | undefined> {
    const use = this.#use();
    const row = use.newRow(this.#toRow(values));
    const capture = new RowCapture(use, 'insert', [row], '*');
    const statement = this.#statement('insert', row, [], (placeholders) =>
      this.#stampedQuery().insert(placeholders).returning('*'),
    );
    return this.#run(statement, { use, capture, rows: [row] });
  }

  append(values: object): Promise<void> {
    const row = this.#use().newRow(this.#toRow(values));
    const statement = this.#statement('append', row, [], (placeholders) =>
      this.#stampedQuery().insert(placeholders),
    );
    return this.#cache.postpone(statement);
  }

  update(id: string, values: object, version: number | undefined): Promise<TableModel | undefined> {
    const use = this.#use({ expectedVersion: version });
    const row = use.stamp('update', this.#toRow(values));
    const capture = new RowCapture(use, 'update', [row], '*');
    const conditions = version === undefined ? [id] : [id, version];
    const key = `update ${capture.feedsChanges} ${conditions.length}`;
    const statement = this.#statement(key, row, conditions, (placeholders, [wanted, expected]) =>
      this.#stampedQuery()
        .where({ [use.ref('id')]: wanted, ...(expected && { [use.ref('version')]: expected }) })
        .update(placeholders)
        .returning('*'),
    );
    const matching = () => this.#query().where({ id });
    return this.#run(statement, { use, capture, rows: [row], matching });
  }

  #statement(
    kind: string,
    row: Row,
    conditions: readonly unknown[],
    build: (placeholders: Row, conditions: string[]) => Knex.QueryBuilder,
  ): Statement {
    const fields = Object.keys(row);
    const values = Object.values(row);
    return this.#cache.get(`${kind} ${fields}`, [...values, ...conditions], (placeholders) => {
      // A mixin's SQL, such as the next version, is part of the statement.
      const entries = fields.map((field, index) => [
        field,
        isSql(values[index]) ? values[index] : placeholders[index],
      ]);
      return build(Object.fromEntries(entries), placeholders.slice(fields.length));
    });
  }

  async #run(statement: Statement, write: Write): Promise<TableModel | undefined> {
    const { rows } = await runSupervised(superviseWrite(write), () => this.#cache.run(statement));
    return rows[0] && this.#cache.toModel(rows[0]);
  }

  /** As Objection would pass the values to Knex: JSON as text. */
  #toRow(values: object): Row {
    const row: Row = {};
    for (const [field, value] of Object.entries(values)) {
      if (value === undefined) continue;
      const isJson = value !== null && this.#model.table.columns.get(field)?.type.kind === 'json';
      row[field] = isJson ? serializeJson(value, field) : value;
    }
    return row;
  }

  #use(options = {}): TableUse {
    return tableUseOf(this.#model.knex(), this.#model.table, options);
  }

  #query(): Knex.QueryBuilder {
    const query = this.#model.knex()(this.#model.table.fullName);
    setDefinition(query, this.#model.table);
    return query;
  }

  #stampedQuery(): Knex.QueryBuilder {
    const query = this.#query();
    addQueryOptions(query, { [ALREADY_STAMPED]: true });
    return query;
  }
}
