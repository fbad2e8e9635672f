import { fold } from './fold.ts';

export type DateOrder = 'day-first' | 'month-first';
export type Century = '2000' | '1900' | 'nearest';

export interface DateFormat {
  readonly order: DateOrder;
  readonly century: Century;
}

export interface Moment {
  /** What a clock shows, as if that were UTC, in milliseconds since 1970. */
  readonly wallTime: number;
  /** Minutes ahead of UTC, if the text says. */
  readonly offset?: number;
}

const TIME =
  /(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:\s?([ap])\.?m\.?)?\s?(Z|UTC|[-+]\d\d(?::?[0-5]\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const DAY_AND_NAME = /^(?<day>\d{1,2})[-./ ]*(?<name>\p{L}+)[-./, ]*(?<year>\d{4}|\d\d)$/u;
const NAME_AND_DAY = /^(?<name>\p{L}+)[-. ]+(?<day>\d{1,2})[-, ]+(?<year>\d{4}|\d\d)$/u;
const MAX_LENGTH = 60;

/** Reads dates and times as people write them, with the month names of some languages. */
export class DateReader {
  readonly #months = new Map<string, number>();

  constructor(languages: readonly string[]) {
    for (const language of ['en-GB', 'en', ...languages]) {
      for (const month of ['long', 'short'] as const) {
        // Some languages inflect or shorten the name differently beside a day.
        for (const day of ['numeric', undefined] as const)
          this.#learn(new Intl.DateTimeFormat(language, { month, day, timeZone: 'UTC' }));
      }
    }
  }

  /** Undefined for what is no date in this format, such as 30 February. */
  read(given: string, format: DateFormat): Moment | undefined {
    const text = given.trim();
    if (text.length > MAX_LENGTH) return undefined;
    const time = TIME.exec(text);
    const day = this.#readDay(text.slice(0, time?.index), format);
    if (day === undefined) return undefined;
    return time ? withTime(day, time) : { wallTime: day };
  }

  #readDay(text: string, { order, century }: DateFormat): number | undefined {
    const [year, month, day] = YEAR_FIRST.exec(text)?.slice(1).filter(Boolean) ?? [];
    if (year) return dayOf(Number(year), Number(month), Number(day));

    const [, first, separator, second, last] = YEAR_LAST.exec(text) ?? [];
    if (last) {
      // No country writes the month first with dots.
      const isDayFirst = order === 'day-first' || separator === '.';
      const [dayText, monthText] = isDayFirst ? [first, second] : [second, first];
      return dayOf(fullYear(last, century), Number(monthText), Number(dayText));
    }
    const named = (DAY_AND_NAME.exec(text) ?? NAME_AND_DAY.exec(text))?.groups;
    const number = named && this.#months.get(fold(named.name ?? ''));
    return number && dayOf(fullYear(named.year ?? '', century), number, Number(named.day));
  }

  #learn(format: Intl.DateTimeFormat): void {
    for (let month = 1; month <= 12; month++) {
      const parts = format.formatToParts(Date.UTC(2000, month - 1, 15));
      this.#months.set(fold(parts.find(({ type }) => type === 'month')?.value ?? ''), month);
    }
  }
}

function fullYear(text: string, century: Century): number {
  const year = Number(text);
  if (text.length > 2) return year;
  if (century !== 'nearest') return Number(century) + year;
  const now = new Date().getUTCFullYear();
  return year + Math.round((now - year) / 100) * 100;
}

function dayOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists = year > 0 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() : undefined;
}

function withTime(day: number, time: RegExpExecArray): Moment | undefined {
  const [, hourText, minutes, seconds = '0', fraction = '', half, zone] = time;
  const given = Number(hourText);
  if (given > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  const hour = half ? (given % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : given;
  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3));
  const sinceMidnight = ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  return {
    wallTime: day + sinceMidnight + milliseconds,
    offset: zone ? offsetOf(zone) : undefined,
  };
}

function offsetOf(zone: string): number {
  const [, sign, hours = '0', minutes = '0'] = /^([-+])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}
