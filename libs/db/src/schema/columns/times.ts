const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.(\d+))?)? ?(?:Z|UTC|[-+](?:0\d|1[0-5])(?::?[0-5]\d)?)?)?$/i;
/** PostgreSQL's calendar begins in 4713 BC. */
const FIRST_YEAR = -4712;

export function isDay(text: string): boolean {
  return /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) && !!new Date(text).toJSON()?.startsWith(text);
}

/** The day that a date stands for, if it is a midnight in UTC or in this process's time zone. */
export function dayOf(date: Date): string | undefined {
  const onLocalClock = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  const midnight = [date, onLocalClock].find((each) => each.toJSON()?.endsWith('T00:00:00.000Z'));
  return midnight?.toJSON().slice(0, 10);
}

export function isStorableDate(date: Date): boolean {
  return date.getUTCFullYear() >= FIRST_YEAR;
}

/** Takes ISO 8601 and HTTP's format. In others, the order of day and month is a guess. */
export function isTimeText(text: string, fractionDigits: number): boolean {
  const [, day, , fraction = ''] = ISO_TIME.exec(text) ?? [];
  if (day) return isDay(day) && !/[1-9]/.test(fraction.slice(fractionDigits));
  return text.endsWith('GMT') && new Date(text).toUTCString() === text;
}

/** In UTC, since pg would round the odd offsets that time zones had long ago. */
export function timeText(date: Date): string | Date {
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? date.toISOString() : date;
}
