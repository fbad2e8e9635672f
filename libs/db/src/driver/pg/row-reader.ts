import pg from 'pg';
import parseDate from 'postgres-date';
import type { Row } from '../../schema/row.ts';

// A date has no time zone, so it stays text instead of becoming local midnight.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.DATE, (text) => text);
// pg's own parser, in a later and faster version.
types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (text: string) => parseDate(text));

/** Turns the text that PostgreSQL sends for one statement's rows into objects. */
export class RowReader {
  readonly fields: pg.FieldDef[];
  readonly #columns: { name: string; parse(text: string): unknown }[];
  readonly #blank: Row;

  constructor(fields: pg.FieldDef[]) {
    this.fields = fields;
    this.#columns = fields.map(({ name, dataTypeID }) => ({
      name,
      parse: types.getTypeParser(dataTypeID) as never,
    }));
    this.#blank = Object.fromEntries(fields.map(({ name }) => [name, null]));
  }

  read(texts: readonly (string | null)[]): Row {
    const row = { ...this.#blank };
    let index = 0;
    for (const { name, parse } of this.#columns) {
      const text = texts[index++] as string | null;
      row[name] = text === null ? null : parse(text);
    }
    return row;
  }
}
