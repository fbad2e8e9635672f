import { type ReactNode, useState } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import { useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';
import { FieldFrame } from './field-frame.tsx';
import { readNumber } from './read-number.ts';
import { type FieldProps, useField } from './use-field.ts';

interface Notation {
  show(value: unknown): string;
  /** Throws if the text means nothing. */
  read(text: string): unknown;
  error?: string;
  /** What no text means. Default: null. */
  blank?: unknown;
}

/** Keeps the text as typed while the form holds the value that it means. */
function useParsed(props: FieldProps, { show, read, error, blank = null }: Notation) {
  const field = useField<unknown>(props);
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  const isCurrent = typed && JSON.stringify(typed.value) === JSON.stringify(field.value);
  const onChange = ({ target: { value: text } }: { target: { value: string } }) => {
    try {
      const value = text.trim() ? read(text) : blank;
      setTyped({ text, value });
      field.set(value);
    } catch {
      setTyped({ text, value: field.value });
      field.set(field.value, error);
    }
  };
  const isBlank = field.value === null || field.value === undefined || field.value === '';
  const value = isCurrent ? typed.text : isBlank ? '' : show(field.value);
  return { field, input: { ...field.control, value, onChange, className: INPUT_CLASSES } };
}

function useDecimalMark(): string {
  return useFormat().number(1.5).includes(',') ? ',' : '.';
}

/** For decimals and big integers, which stay strings. */
export function DecimalField(props: FieldProps): ReactNode {
  const mark = useDecimalMark();
  const { field, input } = useParsed(props, {
    show: (value) => String(value).replace('.', mark),
    read: (text) => readNumber(text, mark),
  });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} inputMode="decimal" />
    </FieldFrame>
  );
}

export function IntegerField(props: FieldProps): ReactNode {
  const mark = useDecimalMark();
  const read = (text: string) =>
    /^-?\d+(\.\d+)?$/.test(readNumber(text, mark)) ? Number(readNumber(text, mark)) : text;
  const { field, input } = useParsed(props, { show: String, read });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} inputMode="numeric" />
    </FieldFrame>
  );
}

/** Shown in the user's time zone, and sent in UTC. */
export function DateTimeField(props: FieldProps): ReactNode {
  const show = (value: unknown) => {
    const moment = new Date(value as string);
    return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000)
      .toISOString()
      .slice(0, 16);
  };
  const { field, input } = useParsed(props, {
    show,
    read: (text) => new Date(text).toISOString(),
    error: useT()('core.validation.date'),
  });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} type="datetime-local" />
    </FieldFrame>
  );
}

export function JsonField(props: FieldProps): ReactNode {
  const { field, input } = useParsed(props, {
    show: (value) => JSON.stringify(value, null, 2),
    read: JSON.parse,
    error: useT()('core.validation.json'),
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

/** A list of words, typed with commas or spaces between them. */
export function ListField(props: FieldProps): ReactNode {
  const read = (text: string) => text.split(/[\s,;]+/).filter(Boolean);
  const { field, input } = useParsed(props, {
    show: (value) => (value as string[]).join(', '),
    read,
    blank: [],
  });
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} />
    </FieldFrame>
  );
}
