import pg from 'pg';
import parseDate from 'postgres-date';
import { KEY_SUFFIX } from '../../schema/listing.ts';
import type { Row } from '../../schema/row.ts';

// A date has no time zone, so it stays text instead of becoming local midnight.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.DATE, (text) => text);
// pg's own parser, in a later and faster version.
types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (text: string) => parseDate(text));

/** Turns the text that PostgreSQL sends for one statement's rows into objects. */
export class RowReader {
  readonly fields: pg.FieldDef[];
  readonly #columns: { name: string; index: number; parse(text: string): unknown }[];
  readonly #blank: Row;

  constructor(fields: pg.FieldDef[]) {
    // A key column serves indexes only, and is no part of what `select *` is meant to read.
    this.fields = fields.filter(({ name }) => !name.endsWith(KEY_SUFFIX));
    this.#columns = this.fields.map((field) => ({
      name: field.name,
      index: fields.indexOf(field),
      parse: types.getTypeParser(field.dataTypeID) as never,
    }));
    this.#blank = Object.fromEntries(this.fields.map(({ name }) => [name, null]));
  }

  read(texts: readonly (string | null)[]): Row {
    const row = { ...this.#blank };
    for (const { name, index, parse } of this.#columns) {
      const text = texts[index] as string | null;
      row[name] = text === null ? null : parse(text);
    }
    return row;
  }
}
