import { type Cell, isBlank, textOf } from '../files/cell.ts';
import type { DateOrder, DateReader } from './dates.ts';
import { type DecimalMark, readNumber } from './numbers.ts';

/** What a column's values say about one of two formats. */
export interface Evidence<Format> {
  /** The formats that some value needs. */
  needed: Format[];
  /** A value that each format reads differently. */
  ambiguous?: string;
}

/** What is known of a whole column, whichever field it goes to. */
export interface ColumnProfile {
  samples: string[];
  decimal: Evidence<DecimalMark>;
  dateOrder: Evidence<DateOrder>;
  /** A date with a two-digit year. */
  shortYear?: string;
  /** A value that names no time zone, and would need one as a time. */
  withoutZone?: string;
}

const SAMPLES = 3;
const SAMPLE_LENGTH = 60;

export function emptyProfile(): ColumnProfile {
  return { samples: [], decimal: { needed: [] }, dateOrder: { needed: [] } };
}

export function addToProfile(profile: ColumnProfile, cell: Cell, dates: DateReader): void {
  if (isBlank(cell)) return;
  const text = textOf(cell).trim();
  if (profile.samples.length < SAMPLES)
    profile.samples.push(text.slice(0, SAMPLE_LENGTH).toWellFormed());
  if (typeof cell !== 'string' || /^\d{5}([.,]\d+)?$/.test(text)) profile.withoutZone ??= text;
  if (typeof cell !== 'string' || !/\d/.test(text)) return;

  weigh(profile.decimal, text, ['point', 'comma'], (mark) => readNumber(text, mark));
  const read = (order: DateOrder, century: '1900' | '2000' = '2000') =>
    dates.read(text, { order, century });
  const moment = read('day-first') ?? read('month-first');
  if (!moment) return;
  weigh(profile.dateOrder, text, ['day-first', 'month-first'], (order) => read(order)?.wallTime);
  if (moment.offset === undefined) profile.withoutZone ??= text;
  const earlier = read('day-first', '1900') ?? read('month-first', '1900');
  if (earlier?.wallTime !== moment.wallTime) profile.shortYear ??= text;
}

/** The format of the whole column, if its values agree on one. */
export function provenFormat<Format>({ needed }: Evidence<Format>): Format | undefined {
  return needed.length === 1 ? needed[0] : undefined;
}

function weigh<Format>(
  evidence: Evidence<Format>,
  text: string,
  [one, other]: NoInfer<readonly [Format, Format]>,
  read: (format: NoInfer<Format>) => unknown,
): void {
  const first = read(one);
  const second = read(other);
  if (first === second) return;
  if (first !== undefined && second !== undefined) {
    evidence.ambiguous ??= text;
    return;
  }
  const needed = first === undefined ? other : one;
  if (!evidence.needed.includes(needed)) evidence.needed.push(needed);
}
