import type { Knex } from 'knex';
import { hasWordsSql, wordsSql } from '../../compiler/text-search.ts';
import { MAX_WORD_LENGTH, wordTableName } from '../../schema/listing.ts';
import { quote } from '../../schema/naming.ts';
import type { Table } from '../../schema/table.ts';
import { currentScope } from '../../work/scope.ts';
import type { Source } from './compared-column.ts';
import { type Condition, namedColumns, type Term, term } from './condition.ts';

/** Beyond this many entries in the index, a word counts as common. */
const MAX_HITS = 2000;
const MAX_CANDIDATES = 50_000;
/** Of a long search, only so many words are looked up in the index. All of them are tested. */
const MAX_PROBED_WORDS = 6;
const UNSPACED_SCRIPTS =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

interface Word {
  readonly word: string;
  readonly hits: number | null;
}

/** Finds the rows in which each word of a text begins some word, starting from the rarest. */
export class WordSearch {
  readonly #knex: Knex;
  readonly #table: Table;
  readonly #fields: readonly string[];
  readonly #words: readonly string[];
  /** The rarest first. */
  readonly #byRarity: readonly Word[];

  private constructor(knex: Knex, table: Table, fields: readonly string[], words: readonly Word[]) {
    this.#knex = knex;
    this.#table = table;
    this.#fields = fields;
    this.#words = words.map(({ word }) => word);
    this.#byRarity = words
      .filter(({ hits }) => hits !== null)
      .sort((a, b) => Number(a.hits) - Number(b.hits));
  }

  /** Resolves to nothing for a text that has no words, or is in a script without spaces. */
  static async prepare(
    knex: Knex,
    { table, support }: Source,
    fields: readonly string[],
    text: string,
  ): Promise<WordSearch | undefined> {
    if (!support.isUnicode || UNSPACED_SCRIPTS.test(text)) return undefined;
    // Under row-level security an index seeks to plain values only, so the bounds are columns.
    const entries = entriesOf(table, 'start', 'stop');
    const { rows } = await knex.raw(
      `select wanted as word, case when row_number() over () <= ${MAX_PROBED_WORDS}
         then (select count(*)::int from (${entries.sql} limit ${MAX_HITS + 1}) as found) end as hits
       from (
         select wanted, ${startOf('wanted')} as start, ${stopOf('wanted')} as stop
         from (select ?::text as whole) as search,
           string_to_table(${wordsSql('whole', support)}, ' ') as wanted
         where wanted <> '' group by wanted order by length(wanted) desc
       ) as words`,
      [...entries.bindings, text] as string[],
    );
    return rows.length > 0 ? new WordSearch(knex, table, fields, rows) : undefined;
  }

  /** Whether reading all its entries in the index could take long. */
  get isCommon(): boolean {
    return Number(this.#byRarity[0]?.hits) > MAX_HITS;
  }

  /** Decides by the row itself, so a field that the caller may not read matches nothing. */
  condition({ name, support }: Source): Condition {
    const columns = namedColumns(this.#fields.map((field) => `${name}.${field}`));
    const whole = `concat_ws(' ', ${columns.placeholders.join(', ')})`;
    return {
      sql: hasWordsSql(whole, support),
      bindings: { ...columns.bindings, words: this.#words },
    };
  }

  /** The rows that may match, unless there are so many that testing every row is no worse. */
  async candidates(source: Source): Promise<Term | undefined> {
    // Two common words, such as a first and a last name, may be rare together.
    const words = this.#byRarity.slice(0, this.isCommon ? 2 : 1);
    const { condition, count } = await this.#rowsWith(source, words, MAX_CANDIDATES + 1);
    return count <= MAX_CANDIDATES ? condition : undefined;
  }

  /** Some of the rows that may match a common word. */
  async sample(source: Source): Promise<Term> {
    const { condition } = await this.#rowsWith(source, this.#byRarity.slice(0, 1), MAX_HITS);
    return condition;
  }

  /**
   * The ids go into the next statement as a value. As a subquery, they could be searched anew for
   * each row of a table whose statistics are out of date, as they are after an import.
   */
  async #rowsWith(
    { name }: Source,
    words: readonly Word[],
    limit: number,
  ): Promise<{ condition: Term; count: number }> {
    const entries = entriesOf(this.#table, startOf('?::text'), stopOf('?::text'));
    const { rows } = await this.#knex.raw(
      `select coalesce(array_agg(row_id), '{}')::text as ids, count(*)::int
       from (${words.map(() => entries.sql).join(' intersect ')} limit ${limit}) as found`,
      words.flatMap(({ word }) => [word, word, ...entries.bindings]) as string[],
    );
    const [{ ids, count }] = rows;
    return { condition: term('?? = any(?::uuid[])', `${name}.id`, ids), count };
  }
}

function startOf(prefix: string): string {
  return `left(${prefix}, ${MAX_WORD_LENGTH})`;
}

/** Sorts after every word that begins with the prefix. */
function stopOf(prefix: string): string {
  return `${startOf(prefix)} || chr(1114111)`;
}

/** The entries between two bounds, which are SQL. The tenant's binding comes last. */
function entriesOf(table: Table, start: string, stop: string): Term {
  const words = `${quote(table.schema)}.${quote(wordTableName(table.name))}`;
  const sql = `select row_id from ${words} where word >= ${start} and word < ${stop}`;
  return table.isTenantOwned
    ? term(`${sql} and tenant_id = ?`, currentScope().tenantId)
    : term(sql);
}
