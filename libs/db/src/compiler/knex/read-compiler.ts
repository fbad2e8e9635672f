import type { Knex } from 'knex';
import type { MixinContext } from '../../schema/mixin-rules.ts';
import type { TableUse } from '../rules/table-use.ts';
import { CollationCompiler } from './collation-compiler.ts';
import { tableUseIn } from './find-table-use.ts';
import type { Join } from './internals.ts';

/**
 * Adds the filters of mixins and policies while Knex compiles. Every query of every Objection feature passes
 * through here, and so does each subquery, CTE and union, which is why none can skip them.
 */
export class ReadCompiler extends CollationCompiler {
  /** The statement's own table, unless it is unknown or already filtered as a subquery. */
  protected use?: TableUse = tableUseIn(this.client, this.single, this.single.mixinOptions);
  protected operation: MixinContext['operation'] = this.single.filterAs ?? 'select';
  readonly #replaced: TableUse[] = [];

  override select(): string {
    const joins = this.grouped.join ?? [];
    // After such a join, WHERE would also drop the rows that have no partner.
    const keepsUnmatched = joins.some((join) => /right|full|^outer/.test(join.joinType));
    if (this.use && (keepsUnmatched || this.use.hiddenFields.length > 0)) {
      this.single.schema = undefined;
      this.single.table = this.#replace(this.use);
      this.use = undefined;
    }
    if (joins.length > 0) this.grouped.join = joins.map((join) => this.#filterJoin(join));

    // A subquery has no schema, so its columns lose that prefix.
    return this.#replaced.reduce(
      (sql, { table }) => sql.replaceAll(`"${table.schema}"."${table.name}".`, `"${table.name}".`),
      super.select(),
    );
  }

  override where(): string | undefined {
    const own = super.where();
    const filter = this.use?.filter(this.operation);
    if (!filter) return own;
    const grouped = own ? `(${own.slice('where '.length)}) and ` : '';
    return `where ${grouped}${this.formatter.wrap(filter)}`;
  }

  #filterJoin(join: Join): Join {
    const use = tableUseIn(this.client, join);
    const filter = use?.filter('select');
    const needsMasks = !!use?.hiddenFields.length;
    if (!use || (!filter && !needsMasks)) return join;
    const hasOn = join.clauses.length > 0 && join.clauses[0]?.type !== 'onUsing';
    if (needsMasks || !hasOn || !/^(inner|left)/.test(join.joinType)) {
      return { ...join, schema: undefined, table: this.#replace(use) };
    }
    const own = (group: Join) => group.clauses.push(...join.clauses);
    const clauses = [
      { type: 'onWrapped', bool: 'and', value: own },
      { type: 'onRaw', bool: 'and', value: filter },
    ];
    return { ...join, clauses };
  }

  #replace(use: TableUse): Knex.Raw {
    if (!use.alias) this.#replaced.push(use);
    return use.asFilteredSource();
  }
}
