import { type ReactNode, useState } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import { useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';
import { FieldFrame } from './field-frame.tsx';
import { readNumber } from './read-number.ts';
import { type FieldProps, useField } from './use-field.ts';

interface TextConversion {
  toText(value: unknown): string;
  /** Throws if the text is invalid. */
  parse(text: string): unknown;
  error?: string;
  /** The value of an empty input. Default: null. */
  blank?: unknown;
}

/** The input shows the text as typed, while the form holds the parsed value. */
function useParsedField(props: FieldProps, { toText, parse, error, blank = null }: TextConversion) {
  const field = useField<unknown>(props);
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  const isCurrent = typed && JSON.stringify(typed.value) === JSON.stringify(field.value);
  const onChange = ({ target: { value: text } }: { target: { value: string } }) => {
    try {
      const value = text.trim() ? parse(text) : blank;
      setTyped({ text, value });
      field.set(value);
    } catch {
      setTyped({ text, value: field.value });
      field.set(field.value, error);
    }
  };
  const isBlank = field.value === null || field.value === undefined || field.value === '';
  const storedText = () => (isBlank ? '' : toText(field.value));
  const value = isCurrent ? typed.text : storedText();
  return { field, input: { ...field.control, value, onChange, className: INPUT_CLASSES } };
}

function useDecimalMark(): string {
  return useFormat().number(1.5).includes(',') ? ',' : '.';
}

/**
 * A form field for a decimal or a big integer, typed in the user's number format. The value is a
 * string such as `1234.50`, so that no precision is lost, or null when empty.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function DecimalField(props: FieldProps): ReactNode {
  const mark = useDecimalMark();
  const { field, input } = useParsedField(props, {
    toText: (value) => String(value).replace('.', mark),
    parse: (text) => readNumber(text, mark),
  });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} inputMode="decimal" />
    </FieldFrame>
  );
}

/**
 * A form field for a whole number. The value is a number, or null when empty. Other text is sent as
 * typed, for the server to reject.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function IntegerField(props: FieldProps): ReactNode {
  const mark = useDecimalMark();
  const parse = (text: string) => {
    const digits = readNumber(text, mark);
    return /^-?\d+(\.\d+)?$/.test(digits) ? Number(digits) : text;
  };
  const { field, input } = useParsedField(props, { toText: String, parse });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} inputMode="numeric" />
    </FieldFrame>
  );
}

/**
 * A form field for a date and time, shown in the browser's time zone. The value is an ISO timestamp
 * in UTC, or null when empty.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function DateTimeField(props: FieldProps): ReactNode {
  const t = useT();
  const toText = (value: unknown) => {
    const date = new Date(value as string);
    return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
  };
  const { field, input } = useParsedField(props, {
    toText,
    parse: (text) => new Date(text).toISOString(),
    error: t('core.validation.date'),
  });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} type="datetime-local" />
    </FieldFrame>
  );
}

/**
 * A form field for editing JSON as text. The value is the parsed JSON, or null when empty. Invalid
 * JSON stops the form from submitting.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function JsonField(props: FieldProps): ReactNode {
  const t = useT();
  const { field, input } = useParsedField(props, {
    toText: (value) => JSON.stringify(value, null, 2),
    parse: JSON.parse,
    error: t('core.validation.json'),
  });
  return (
    <FieldFrame field={field} {...props}>
      <textarea
        {...input}
        rows={5}
        dir="ltr"
        spellCheck={false}
        className={`${INPUT_CLASSES} font-mono`}
      />
    </FieldFrame>
  );
}

/**
 * A form field for words separated by commas, semicolons or spaces. The value is an array of
 * strings.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function ListField(props: FieldProps): ReactNode {
  const parse = (text: string) => text.split(/[\s,;]+/).filter(Boolean);
  const { field, input } = useParsedField(props, {
    toText: (value) => (value as string[]).join(', '),
    parse,
    blank: [],
  });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} />
    </FieldFrame>
  );
}
