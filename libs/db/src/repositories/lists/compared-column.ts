import type { TextSupport } from '../../driver/text-support.ts';
import { isAlphabetical, keyColumnOf, sortColumnsOf } from '../../schema/listing.ts';
import type { Table } from '../../schema/table.ts';
import { joinTerms, type Term, term } from './condition.ts';

/** A table, or a subquery of its rows, under the name that a query knows it by. */
export interface Source {
  readonly table: Table;
  readonly name: string;
  readonly support: TextSupport;
}

interface Operand {
  readonly column: string;
  /** SQL with `??` for the column. */
  readonly left: string;
  /** SQL with `?` for the value. */
  readonly right: string;
}

/** Writes the comparisons of a column in the one form that its list index serves. */
export class ComparedColumn {
  readonly ref: string;
  readonly #idRef: string;
  /** All but the last may round the value. */
  readonly #operands: readonly Operand[];

  constructor({ table, name, support }: Source, field: string) {
    this.ref = `${name}.${field}`;
    this.#idRef = `${name}.id`;
    const key = keyColumnOf(table, field);
    const isText = isAlphabetical(table, field);
    const cast = isText && table.options.existing ? '::text' : '';
    const collation = isText && support.collation ? ` collate ${support.collation}` : '';
    this.#operands = sortColumnsOf(table, field).map((column) => ({
      column: `${name}.${column}`,
      left: `??${cast}${collation}`,
      right: column === key ? '?::numeric::float8' : '?',
    }));
  }

  compare(operator: '=' | '>=' | '<=', value: unknown): Term {
    const terms = this.#operands.map(({ column, left, right }) =>
      term(`${left} ${operator} ${right}`, column, value),
    );
    return joinTerms(terms, 'and');
  }

  isOneOf(values: readonly unknown[]): Term {
    const terms = this.#operands.map(({ column, left, right }) =>
      term(`${left} in (${values.map(() => right).join(', ')})`, column, ...values),
    );
    return joinTerms(terms, 'and');
  }

  isNull(wanted = true): Term {
    const [{ column, left }] = this.#operands as [Operand];
    return term(`${left} is ${wanted ? '' : 'not '}null`, column);
  }

  /** A comparison of rows, since an index can seek to it even among many equal values. */
  isBeyond(operator: '<' | '>', value: unknown, id: string): Term {
    const operands = this.#operands;
    const lefts = operands.map(({ left }) => left).join(', ');
    const rights = operands.map(({ right }) => right).join(', ');
    const rows = term(
      `(${lefts}, ??) ${operator} (${rights}, ?)`,
      ...operands.map(({ column }) => column),
      this.#idRef,
      ...operands.map(() => value),
      id,
    );
    const [first, exact] = operands as [Operand, Operand?];
    if (!exact) return rows;
    const seek = term(`${first.left} ${operator}= ${first.right}`, first.column, value);
    return joinTerms([seek, rows], 'and');
  }
}
