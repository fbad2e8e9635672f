import { isDeepStrictEqual } from 'node:util';
import type { Row } from '../connection/statement.ts';
import { ConstraintError } from '../errors.ts';
import { currentScope } from '../scope/scope.ts';
import { quote, snakeCase } from '../tables/naming.ts';
import type { TableUse } from './table-use.ts';

type Kind = 'insert' | 'upsert' | 'update' | 'delete';

export interface CapturedRow {
  readonly before: Row | null;
  readonly after: Row | null;
}

/**
 * Has a write return its rows as they were and as they are, in extra columns that start with
 * `~`. PostgreSQL before 18 has no `RETURNING old`, so the rows are locked and read in a subquery.
 */
export class RowCapture {
  readonly feedsChanges: boolean;
  readonly expectedVersion?: number;
  readonly #kind: Kind;
  readonly #fields: readonly string[];
  readonly #table: string;
  readonly #ref: string;
  readonly #hasOwnList: boolean;
  readonly #returnsAll: boolean;

  /** `returning` is the caller's own list. */
  constructor({ table, alias, options }: TableUse, kind: Kind, returning: unknown) {
    this.#hasOwnList = !!returning;
    this.#returnsAll = returning === '*' || isDeepStrictEqual(returning, ['*']);
    this.#kind = kind;
    this.#table = `${quote(table.schema)}.${quote(table.name)}`;
    this.#ref = alias ? quote(snakeCase(alias)) : this.#table;
    this.expectedVersion = checkedVersion(options.expectedVersion);
    this.feedsChanges = !!currentScope().database?.changeListeners.size && table.recordsChanges;
    if (this.feedsChanges) this.#fields = [...table.columns.keys()];
    else this.#fields = options.onStamped ? [...table.managed] : [];
  }

  /** The end of an UPDATE or DELETE that says which rows it changes. */
  pickRows(source: string, where: string): string {
    if (!this.feedsChanges && this.expectedVersion === undefined) return where;
    const columns = [`${this.#column('id')} as "~id"`, ...this.#list('before', (c) => c)];
    const lock = this.#kind === 'delete' ? 'for update' : 'for no key update';
    const keyword = this.#kind === 'delete' ? 'using' : 'from';
    const locked = (extra: string[]) =>
      `select ${[...columns, ...extra].join(', ')} from ${source} ${where} ${lock}`;
    const match = `where ${this.#column('id')} = "~old"."~id"`;
    if (this.expectedVersion === undefined) return `${keyword} (${locked([])}) as "~old" ${match}`;

    const rows = locked([`${this.#column('version')} as "~version"`]);
    const allFresh = `bool_and("~version" = ${this.expectedVersion}) over () as "~fresh"`;
    return `${keyword} (select *, ${allFresh} from (${rows}) as "~locked") as "~old" ${match} and "~fresh"`;
  }

  /** What to append after the caller's own RETURNING list, if there is one. */
  returning(): string {
    // `*` has the row as it is, and all that `pickRows` read of it.
    const needsAfter = !this.#returnsAll && this.#kind !== 'delete';
    const columns = needsAfter ? this.#list('after', (column) => column) : [];
    if (this.feedsChanges && this.#kind === 'upsert') {
      // Within one statement, a subquery still sees the row as it was.
      const earlier = (_: string, field: string) =>
        `(select "~old".${quote(snakeCase(field))} from ${this.#table} as "~old" where "~old".id = ${this.#column('id')})`;
      columns.push(...this.#list('before', earlier));
    } else if (this.feedsChanges && this.#kind !== 'insert' && !this.#returnsAll) {
      columns.push(...this.#fields.map((_, index) => `"~old"."~before${index}"`));
    }
    if (columns.length === 0) return '';
    return `${this.#hasOwnList ? ', ' : ' returning '}${columns.join(', ')}`;
  }

  read(row: Row): CapturedRow {
    const side = (columnOf: (field: string, index: number) => string) => {
      const values: Row = {};
      this.#fields.forEach((field, index) => {
        values[field] = row[columnOf(field, index)];
      });
      return values;
    };
    const afterColumn = this.#returnsAll ? snakeCase : (_: string, n: number) => `~after${n}`;
    return {
      // The id comes first, and is null where there was no row.
      before: (row['~before0'] ?? null) === null ? null : side((_, n) => `~before${n}`),
      after: this.#kind === 'delete' ? null : side(afterColumn),
    };
  }

  #list(side: string, value: (column: string, field: string) => string): string[] {
    return this.#fields.map(
      (field, index) => `${value(this.#column(field), field)} as "~${side}${index}"`,
    );
  }

  #column(field: string): string {
    return `${this.#ref}.${quote(snakeCase(field))}`;
  }
}

export function withoutCapture(row: Row): Row {
  const own: Row = {};
  for (const column in row) if (column[0] !== '~') own[column] = row[column];
  return own;
}

function checkedVersion(version: unknown): number | undefined {
  if (version === undefined || Number.isSafeInteger(version)) return version as number | undefined;
  throw new ConstraintError('invalid', ['version'], 'version must be a whole number.');
}
