import { z } from 'zod';
import { isEmailAddress, normalizeEmailAddress } from './email-address.ts';

const trimmed = () => z.string().trim();

interface DecimalOptions {
  /** Whether a negative number is accepted. Default: true. */
  signed?: boolean;
}

/**
 * Zod schemas that match the column types and tolerate what people really type.
 *
 * @example
 * ```ts
 * import { field } from '@mortise/core/contracts';
 * import { z } from 'zod';
 *
 * export const InvoiceCreate = z.object({
 *   customerEmail: field.email(),
 *   total: field.decimal(12, 2, { signed: false }),
 *   dueOn: field.date().nullable(),
 * });
 * ```
 */
export const field = {
  /** Text that is trimmed and not blank. Default length: at most 255. */
  string: (maxLength = 255) => trimmed().min(1).max(maxLength),
  /** Long text, which may be empty and is not trimmed. Default length: at most 20,000. */
  text: (maxLength = 20_000) => z.string().max(maxLength),
  /** An email address, normalized: `Max@Müller.de` becomes `max@xn--mller-kva.de`. */
  email: (maxLength = 254) =>
    trimmed()
      .overwrite(normalizeEmailAddress)
      .max(maxLength)
      .check(z.stringFormat('email', isEmailAddress)),
  /** A 32-bit whole number. */
  integer: () => z.int32(),
  /** A whole number of up to 19 digits, as a string. A JSON number is accepted too. */
  bigint: () => digits(/^-?\d{1,19}$/, 'core.validation.integer'),
  /** An exact number as a string, by default 12 digits with 2 decimals. A JSON number is accepted too. */
  decimal: (precision = 12, scale = 2, { signed = true }: DecimalOptions = {}) => {
    const fraction = scale > 0 ? `(\\.\\d{1,${scale}})?` : '';
    const whole = precision > scale ? `\\d{1,${precision - scale}}` : '0';
    const pattern = new RegExp(`^${signed ? '-?' : ''}${whole}${fraction}$`);
    const message = signed ? 'core.validation.decimal' : 'core.validation.amount';
    return digits(pattern, message, { whole: precision - scale, scale });
  },
  /** A calendar day, as the string `YYYY-MM-DD`. */
  date: () => trimmed().check(z.iso.date()),
  /** A `Date`, sent as ISO 8601 with an offset. */
  timestamp: () =>
    z.preprocess((value) => (isTimestamp(value) ? new Date(value) : value), z.date()),
  /** A UUID of any version. */
  id: () => z.guid(),
  /** Any JSON value but `null`. */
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
