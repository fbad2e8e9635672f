import type { Knex } from 'knex';
import { invalidValue } from '../../errors/errors.ts';
import type { ColumnType } from '../../schema/columns/column.ts';
import { isTimeZone, startOfDay, startOfNextDay } from '../../schema/columns/days.ts';
import { ALPHABETICAL } from '../../schema/constraints.ts';
import { AUTHORIZED } from '../../schema/internal-options.ts';
import { fieldOfKey, isAlphabetical } from '../../schema/listing.ts';
import { type ManyToManyRelation, relationOf } from '../../schema/relations.ts';
import type { Table } from '../../schema/table.ts';
import { requireDatabase } from '../../work/scope.ts';
import { ComparedColumn, type Source } from './compared-column.ts';
import { joinTerms, type Term, term } from './condition.ts';
import { filterValue, isWholeDay } from './filter-values.ts';
import type { FilterOperators } from './pages.ts';

/** The conditions of one filter. */
export function filterConditions(
  source: Source,
  key: string,
  tests: FilterOperators,
  timeZone = 'UTC',
): Term[] {
  const relation = relationOf(source.table, key);
  if (relation?.kind === 'manyToMany') return linkConditions(source, key, relation, tests);
  const filter = new ColumnFilter(source, key, timeZone);
  return [
    ...(tests.eq === undefined ? [] : [filter.isOneOf([tests.eq])]),
    ...(tests.in === undefined ? [] : [filter.isOneOf(tests.in)]),
    ...(tests.gte === undefined ? [] : [filter.isAtLeast(tests.gte)]),
    ...(tests.lte === undefined ? [] : [filter.isAtMost(tests.lte)]),
    ...(tests.empty === undefined ? [] : [filter.isEmpty(tests.empty)]),
  ];
}

/** Whether the filter leaves one value of its column, whose rows its index has in the order of ids. */
export function pinsOneValue(table: Table, key: string, tests: FilterOperators): boolean {
  const field = fieldOfKey(table, key);
  const type = table.columns.get(field)?.type;
  const values = tests.eq === undefined ? (tests.in ?? []) : [tests.eq];
  return (
    !!type && values.length === 1 && !isAlphabetical(table, field) && !isWholeDay(type, values[0])
  );
}

class ColumnFilter {
  readonly #key: string;
  readonly #column: ComparedColumn;
  readonly #type: ColumnType;
  readonly #isText: boolean;
  readonly #collation: string | null;
  readonly #timeZone: string;

  constructor(source: Source, key: string, timeZone: string) {
    const field = fieldOfKey(source.table, key);
    this.#key = key;
    this.#column = new ComparedColumn(source, field);
    this.#type = source.table.columns.get(field)?.type as ColumnType;
    this.#isText = isAlphabetical(source.table, field);
    this.#collation = source.support.collation;
    this.#timeZone = timeZone;
  }

  isOneOf(values: readonly unknown[]): Term {
    if (values.length === 0) return term('false');
    if (this.#isText)
      return joinTerms(
        values.map((value) => this.#equalsText(value)),
        'or',
      );
    if (values.some((value) => isWholeDay(this.#type, value))) {
      const ranges = values.map((day) =>
        joinTerms([this.isAtLeast(day), this.isAtMost(day)], 'and'),
      );
      return joinTerms(ranges, 'or');
    }
    return this.#column.isOneOf(values.map((value) => this.#checked(value)));
  }

  isAtLeast(value: unknown): Term {
    if (!isWholeDay(this.#type, value)) return this.#column.compare('>=', this.#checked(value));
    return term('?? >= ?', this.#column.ref, startOfDay(value, this.#checkedZone()));
  }

  isAtMost(value: unknown): Term {
    if (!isWholeDay(this.#type, value)) return this.#column.compare('<=', this.#checked(value));
    return term('?? < ?', this.#column.ref, startOfNextDay(value, this.#checkedZone()));
  }

  isEmpty(wanted: boolean): Term {
    const column = this.#column;
    const blanks = [
      ...(this.#isText ? [column.compare('=', '')] : []),
      ...(this.#type.kind === 'json'
        ? [term(`??::jsonb in ('null', '[]', '{}')`, column.ref)]
        : []),
    ];
    if (wanted) return joinTerms([column.isNull(), ...blanks], 'or');
    const notBlank = blanks.map(({ sql, bindings }) => term(`not (${sql})`, ...bindings));
    return joinTerms([column.isNull(false), ...notBlank], 'and');
  }

  /** ICU sorts a text's spellings together, lower case first, so a range lets the index find them. */
  #equalsText(given: unknown): Term {
    const value = String(this.#checked(given));
    const { ref } = this.#column;
    const collate = this.#collation ? ` collate ${this.#collation}` : '';
    const equal = term(`lower(??::text${collate}) = lower(?::text${collate})`, ref, value);
    if (this.#collation !== ALPHABETICAL) return equal;
    const range = term(
      `??::text${collate} between least(lower(?::text${collate}), ?) and ? || 'z'`,
      ref,
      value,
      value,
      value,
    );
    return joinTerms([range, equal], 'and');
  }

  #checked(value: unknown): unknown {
    return filterValue(this.#key, this.#type, value);
  }

  #checkedZone(): string {
    if (isTimeZone(this.#timeZone)) return this.#timeZone;
    throw invalidValue('timeZone', 'must be an IANA time zone, such as Europe/Berlin');
  }
}

/** A row matches if it links to one of the given records. */
function linkConditions(
  source: Source,
  key: string,
  { through, target, isInverse }: ManyToManyRelation,
  tests: FilterOperators,
): Term[] {
  const database = requireDatabase();
  const type = through.table.columns.get(through.targetField)?.type as ColumnType;
  const column = (field: string) => `${through.table.fullName}.${field}`;
  const links = (): Knex.QueryBuilder => {
    const all = database
      .queryOn(through.table, isInverse ? {} : { [AUTHORIZED]: true })
      .whereRaw('?? = ??', [column(through.ownField), `${source.name}.id`]);
    if (!target.table?.hasSoftDeletes) return all;
    const live = database.queryOn(target.table, { [AUTHORIZED]: true }).select('id');
    return all.whereIn(column(through.targetField), live);
  };
  const linksTo = (ids: readonly unknown[]) => {
    const checked = ids.map((id) => filterValue(key, type, id) as string);
    return term('exists ?', links().whereIn(column(through.targetField), checked));
  };
  return [
    ...(tests.eq === undefined ? [] : [linksTo([tests.eq])]),
    ...(tests.in === undefined ? [] : [linksTo(tests.in)]),
    ...(tests.empty === undefined ? [] : [term(`${tests.empty ? 'not ' : ''}exists ?`, links())]),
  ];
}
