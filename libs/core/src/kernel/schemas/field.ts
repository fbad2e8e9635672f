import { z } from 'zod';
import { isEmailAddress, normalizeEmailAddress } from './email-address.ts';

const trimmed = () => z.string().trim();

/** Schemas that match the column types, and forgive what people really type. */
export const field = {
  /** One line that is not blank. */
  string: (maxLength = 255) => trimmed().min(1).max(maxLength),
  text: (maxLength = 20_000) => z.string().max(maxLength),
  /** In one spelling: `Max@Müller.de` becomes `max@xn--mller-kva.de`. */
  email: (maxLength = 254) =>
    trimmed()
      .overwrite(normalizeEmailAddress)
      .max(maxLength)
      .check(z.stringFormat('email', isEmailAddress)),
  integer: () => z.int32(),
  bigint: () => digits(/^-?\d{1,19}$/, 'core.validation.integer'),
  /** An exact number as a string. A JSON number is taken too. */
  decimal: (precision = 12, scale = 2, { signed = true } = {}) => {
    const fraction = scale > 0 ? `(\\.\\d{1,${scale}})?` : '';
    const whole = precision > scale ? `\\d{1,${precision - scale}}` : '0';
    const pattern = new RegExp(`^${signed ? '-?' : ''}${whole}${fraction}$`);
    const message = signed ? 'core.validation.decimal' : 'core.validation.amount';
    return digits(pattern, message, { whole: precision - scale, scale });
  },
  date: () => trimmed().check(z.iso.date()),
  /** A `Date`, sent as ISO 8601 with an offset. */
  timestamp: () =>
    z.preprocess((value) => (isTimestamp(value) ? new Date(value) : value), z.date()),
  id: () => z.guid(),
  json: () => z.unknown().refine((value) => value !== undefined && value !== null),
};

const isoTimestamp = z.iso.datetime({ offset: true });

function isTimestamp(value: unknown): value is string {
  return typeof value === 'string' && isoTimestamp.safeParse(value).success;
}

function digits(pattern: RegExp, message: string, params = {}) {
  const asText = (value: unknown) =>
    typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER ? String(value) : value;
  const text = trimmed().min(1, { abort: true });
  return z.preprocess(
    asText,
    text
      .refine((value) => pattern.test(value), { message, params })
      .meta({ pattern: pattern.source }),
  );
}
