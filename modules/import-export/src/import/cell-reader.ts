import { InvalidError, type Translator } from '@mortise/core';
import { type Cell, textOf } from '../files/cell.ts';
import { DAY_MS, wallTimeOfSerial } from '../files/serial-days.ts';
import type en from '../locales/en.json';
import { Clock } from '../values/clock.ts';
import { DateReader, type Moment } from '../values/dates.ts';
import { fold } from '../values/fold.ts';
import { readNumber } from '../values/numbers.ts';
import type { ColumnFormat } from './column-format.ts';
import { type Field, findByName } from './fields.ts';

/** From here on, a spreadsheet has replaced the last digits of a number with zeros. */
const INEXACT = 1e15;

export class CellError extends InvalidError {
  constructor(cause: keyof (typeof en)['cells'], field: Field, value: string, more = {}) {
    const shortened = value.length > 80 ? `${value.slice(0, 80).toWellFormed()}…` : value;
    super(`import-export.cells.${cause}`, {
      field: field.input,
      values: { value: shortened, ...more },
    });
  }
}

/** Turns cells into the values that an API client would send. */
export class CellReader {
  readonly #dates: DateReader;
  readonly #booleans = new Map<string, boolean>();
  readonly #clocks = new Map<string, Clock>();

  constructor(translator: Translator) {
    this.#dates = new DateReader(translator.languages);
    for (const language of translator.languages) {
      for (const value of [true, false]) {
        const words = translator.in(language)(`import-export.words.${value}`);
        for (const word of words.split(',')) this.#booleans.set(fold(word), value);
      }
    }
  }

  /** @throws CellError if the cell, which is not blank, holds no value for this field. */
  read(cell: Cell, field: Field, format: ColumnFormat): unknown {
    const text = textOf(cell).trim();
    const typed = typeof cell === 'string' ? undefined : cell;
    const refuse = (cause: keyof (typeof en)['cells'], more?: object): never => {
      throw new CellError(cause, field, text, more);
    };
    if (typed?.kind === 'error') refuse(text === '=' ? 'notCalculated' : 'error');
    if (typed?.kind === 'number' && Math.abs(Number(typed.value)) >= INEXACT) refuse('inexact');
    if (field.relation) return text;

    switch (field.kind) {
      case 'integer':
      case 'bigint':
      case 'decimal':
        return numberOf(cell, format) ?? refuse('number');
      case 'boolean':
        return this.#booleans.get(text.startsWith('-') ? text : fold(text)) ?? refuse('boolean');
      case 'enum': {
        const [choice, other] = findByName([...field.choices], ([, names]) => names, text);
        if (choice && !other) return choice[0];
        const labels = [...field.choices.values()].map(([own]) => own);
        return refuse('choice', { choices: labels.join(', ') });
      }
      case 'date': {
        const { wallTime } = this.#momentOf(cell, format) ?? refuse('date');
        if (wallTime % DAY_MS !== 0) refuse('hasTime');
        return new Date(wallTime).toISOString().slice(0, 10);
      }
      case 'timestamp': {
        const moment = this.#momentOf(cell, format) ?? refuse('date');
        const [instant, other] = this.#instantsOf(moment, format);
        if (instant === undefined || other !== undefined) return refuse('clockChange');
        return new Date(instant).toISOString();
      }
      case 'json':
        try {
          return JSON.parse(text);
        } catch {
          return refuse('json');
        }
      case 'uuid':
      case 'reference':
        return text.toLowerCase();
      default:
        return textOf(cell);
    }
  }

  #momentOf(cell: Cell, { dateOrder, century = '2000' }: ColumnFormat): Moment | undefined {
    const text = textOf(cell).trim();
    // A date whose cell has lost its format shows as a day number. Fewer digits may be a year.
    if (/^\d{5}([.,]\d+)?$/.test(text)) {
      const is1904 = typeof cell !== 'string' && cell.is1904;
      return { wallTime: wallTimeOfSerial(Number(text.replace(',', '.')), is1904) as number };
    }
    const moment = this.#dates.read(text, { order: dateOrder ?? 'day-first', century });
    return dateOrder
      ? moment
      : (moment ?? this.#dates.read(text, { order: 'month-first', century }));
  }

  #instantsOf({ wallTime, offset }: Moment, { timeZone = 'UTC' }: ColumnFormat): number[] {
    if (offset !== undefined) return [wallTime - offset * 60_000];
    const clock = this.#clocks.get(timeZone) ?? new Clock(timeZone);
    this.#clocks.set(timeZone, clock);
    return clock.instantsOf(wallTime);
  }
}

function numberOf(cell: Cell, { decimal }: ColumnFormat): string | undefined {
  if (typeof cell !== 'string')
    return cell.kind === 'number' ? readNumber(cell.value, 'point') : undefined;
  if (decimal) return readNumber(cell, decimal);
  return readNumber(cell, 'point') ?? readNumber(cell, 'comma');
}
