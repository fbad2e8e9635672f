import { isDeepStrictEqual } from 'node:util';
import { invalidValue } from '../../errors/errors.ts';
import { quote, snakeCase } from '../../schema/naming.ts';
import type { Row } from '../../schema/row.ts';
import { currentScope } from '../../work/scope.ts';
import { referencesToWatch } from './references.ts';
import { runOnce } from './run-once.ts';
import type { TableUse } from './table-use.ts';

/** `ignore` is an insert that skips the rows that are there already. */
export type WriteKind = 'insert' | 'ignore' | 'upsert' | 'update' | 'softDelete' | 'delete';

export interface CapturedRow {
  readonly before: Row | null;
  readonly after: Row | null;
}

/** Which rows an update or a delete targets, as SQL. */
export interface Picking {
  readonly source: string;
  readonly where: string;
  /** ORDER BY, LIMIT and OFFSET, if it is to change only some of the matching rows. */
  readonly slice?: string;
  /** Whether the caller asked for the lock that keeps new references out too. */
  readonly isExclusive?: boolean;
  readonly waitMode?: string;
}

/**
 * Makes a write return its rows as they were and as they are, in extra columns that start with
 * `~`. PostgreSQL before 18 has no `RETURNING old`, so the rows are locked and read in a subquery.
 */
export class RowCapture {
  readonly feedsChanges: boolean;
  readonly expectedVersion?: number;
  /** The references that can be checked only once the rows show which of them have changed. */
  readonly watchedReferences: readonly string[];
  readonly #kind: WriteKind;
  readonly #fields: readonly string[];
  readonly #needsBefore: boolean;
  readonly #table: string;
  readonly #ref: string;
  readonly #hasOwnList: boolean;
  readonly #returnsAll: boolean;

  /** `rows` are the values being written, and `returning` is the caller's own list. */
  constructor(use: TableUse, kind: WriteKind, rows: readonly Row[], returning: unknown) {
    const { table, alias, options } = use;
    this.#hasOwnList = !!returning;
    this.#returnsAll = returning === '*' || isDeepStrictEqual(returning, ['*']);
    this.#kind = kind;
    this.#table = `${quote(table.schema)}.${quote(table.name)}`;
    this.#ref = alias ? quote(snakeCase(alias)) : this.#table;
    this.expectedVersion = checkedVersion(options.expectedVersion);
    this.feedsChanges = !!currentScope().database?.changeListeners.size && table.recordsChanges;
    this.watchedReferences = referencesToWatch(table, rows, kind === 'insert');
    this.#needsBefore = this.feedsChanges || this.watchedReferences.length > 0;
    const wanted = [...(options.onStamped ? table.managed : []), ...this.watchedReferences];
    if (this.feedsChanges) this.#fields = [...table.columns.keys()];
    else this.#fields = wanted.length > 0 ? ['id', ...wanted] : [];
  }

  /** The end of an UPDATE or DELETE that says which rows it changes. */
  pickRows({ source, where, slice, isExclusive, waitMode = '' }: Picking): string {
    const needsLock = this.#kind === 'softDelete' || isExclusive || waitMode;
    const needsRows = this.#needsBefore || this.expectedVersion !== undefined || slice;
    if (!needsLock && !needsRows) return where;

    const columns = [`${this.#column('id')} as "~id"`, ...this.#list('before', (c) => c)];
    if (this.expectedVersion !== undefined)
      columns.push(`${this.#column('version')} as "~version"`);
    // Like a real delete, a soft one waits for the units that are adding references to the row.
    const lock = this.#kind === 'update' && !isExclusive ? 'for no key update' : 'for update';
    const select = `select ${columns.join(', ')} from ${source} ${where}`;
    const rows = slice
      ? runOnce(`${select} ${slice} ${lock} ${waitMode}`)
      : `${select} ${lock} ${waitMode}`;
    const keyword = this.#kind === 'delete' ? 'using' : 'from';
    const match = `where ${this.#column('id')} = "~old"."~id"`;
    if (this.expectedVersion === undefined) return `${keyword} (${rows}) as "~old" ${match}`;

    const allFresh = `bool_and("~version" = ${this.expectedVersion}) over () as "~fresh"`;
    return `${keyword} (select *, ${allFresh} from (${rows}) as "~locked") as "~old" ${match} and "~fresh"`;
  }

  /** What to append after the caller's own RETURNING list, if there is one. */
  returning(extraColumns: readonly string[] = []): string {
    // `*` has the row as it is, and all that `pickRows` read of it.
    const needsAfter = !this.#returnsAll && this.#kind !== 'delete';
    const columns = needsAfter ? this.#list('after', (column) => column) : [];
    const isInsert = this.#kind === 'insert' || this.#kind === 'ignore';
    if (this.#needsBefore && this.#kind === 'upsert') {
      // Within one statement, a subquery still sees the row as it was.
      const earlier = (_: string, field: string) =>
        `(select "~old".${quote(snakeCase(field))} from ${this.#table} as "~old" where "~old".id = ${this.#column('id')})`;
      columns.push(...this.#list('before', earlier));
    } else if (this.#needsBefore && !isInsert && !this.#returnsAll) {
      columns.push(...this.#fields.map((_, index) => `"~old"."~before${index}"`));
    }
    columns.push(...extraColumns);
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

export function withoutHiddenColumns(row: Row): Row {
  const own: Row = {};
  for (const column in row) if (column[0] !== '~') own[column] = row[column];
  return own;
}

function checkedVersion(version: unknown): number | undefined {
  if (version === undefined || Number.isSafeInteger(version)) return version as number | undefined;
  throw invalidValue('version', 'must be a whole number');
}
