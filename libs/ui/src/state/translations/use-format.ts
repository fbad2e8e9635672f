import { useMemo } from 'react';
import { useShell } from '../shell/use-shell.ts';

type Maybe<Value> = Value | null | undefined;

export interface Format {
  /** A decimal string keeps its digits and its places. */
  number(value: Maybe<number | string>, options?: Intl.NumberFormatOptions): string;
  date(value: Maybe<string>): string;
  dateTime(value: Maybe<string>): string;
}

/** Numbers and dates in the user's language and time zone. No value gives no text. */
export function useFormat(): Format {
  const { language } = useShell();
  return useMemo(() => {
    const locale =
      navigator.languages.find((tag) => tag.startsWith(`${language}-`) && !tag.includes('@')) ??
      language;
    const date: Format['date'] = (value) =>
      value
        ? new Date(value).toLocaleDateString(locale, {
            dateStyle: 'medium',
            timeZone: isDay(value) ? 'UTC' : undefined,
          })
        : '';
    return {
      number: (value, options) => {
        if (value === null || value === undefined) return '';
        const places =
          typeof value === 'string' && !options ? (value.split('.')[1]?.length ?? 0) : undefined;
        return new Intl.NumberFormat(locale, { minimumFractionDigits: places, ...options }).format(
          value as number,
        );
      },
      date,
      dateTime: (value) =>
        value && !isDay(value)
          ? new Date(value).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' })
          : date(value),
    };
  }, [language]);
}

/** A day has no time, and is the same day everywhere. */
function isDay(value: string): boolean {
  return value.length === 10;
}
