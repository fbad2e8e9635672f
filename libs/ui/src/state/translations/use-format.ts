import { useMemo } from 'react';
import { useShell } from '../shell/use-shell.ts';

type Maybe<Value> = Value | null | undefined;

export interface Format {
  /**
   * Formats a number or a decimal string. A string loses no precision, and without `options` is
   * shown with all its decimal places.
   */
  number(value: Maybe<number | string>, options?: Intl.NumberFormatOptions): string;
  /** Formats an ISO date, or the date of an ISO timestamp in the browser's time zone. */
  date(value: Maybe<string>): string;
  /** Formats an ISO timestamp in the browser's time zone. A date without a time stays a date. */
  dateTime(value: Maybe<string>): string;
}

/**
 * Returns functions that format numbers and dates in the user's language and the browser's time
 * zone. Each returns `''` for null and undefined.
 *
 * @example
 * ```tsx
 * import { useFormat } from '@mortise/ui';
 *
 * export function Payment({ amount, paidAt }: { amount: string; paidAt: string }) {
 *   const format = useFormat();
 *   const price = format.number(amount, { style: 'currency', currency: 'EUR' });
 *   return <p>{`${price}, ${format.dateTime(paidAt)}`}</p>;
 * }
 * ```
 */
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
            timeZone: isDateOnly(value) ? 'UTC' : undefined,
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
        value && !isDateOnly(value)
          ? new Date(value).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' })
          : date(value),
    };
  }, [language]);
}

/** A date without a time is the same in every time zone. */
function isDateOnly(value: string): boolean {
  return value.length === 10;
}
