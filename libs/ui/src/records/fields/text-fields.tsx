import type { ComponentProps, ReactNode } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import { FieldFrame } from './field-frame.tsx';
import { type FieldProps, useField } from './use-field.ts';

type InputProps = ComponentProps<'input'>;

interface TextFieldProps extends FieldProps {
  /**
   * The HTML input type. With `email`, the text is trimmed, and an internationalised email address
   * is sent as it was typed. Default: `text`.
   */
  type?: InputProps['type'];
  /** What the browser may fill in, such as `new-password`. Default: `email` for that type. */
  autoComplete?: InputProps['autoComplete'];
  /** Which on-screen keyboard to show. It is ignored with `type="email"`. */
  inputMode?: InputProps['inputMode'];
  /** Sample text that is shown while the input is empty. */
  placeholder?: InputProps['placeholder'];
}

// With `type="email"`, Chromium turns a domain into Punycode and `ß` into `ss` as it is typed.
const EMAIL_INPUT = {
  type: 'text',
  inputMode: 'email',
  autoCapitalize: 'none',
  autoCorrect: 'off',
  spellCheck: false,
  dir: 'ltr',
} as const;

function useText(props: FieldProps, { trim = false } = {}) {
  const field = useField<string | null>(props);
  const onChange = ({ target }: { target: { value: string } }) => {
    const text = trim ? target.value.trim() : target.value;
    field.set(props.optional ? text || null : text);
  };
  return {
    field,
    input: { ...field.control, value: field.value ?? '', onChange, className: INPUT_CLASSES },
  };
}

/**
 * A form field for one line of text.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function TextField({
  type,
  autoComplete,
  inputMode,
  placeholder,
  ...props
}: TextFieldProps): ReactNode {
  const isEmail = type === 'email';
  const { field, input } = useText(props, { trim: isEmail });
  const kind = isEmail
    ? { ...EMAIL_INPUT, autoComplete: autoComplete ?? 'email' }
    : { type, autoComplete, inputMode };
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} {...kind} placeholder={placeholder} />
    </FieldFrame>
  );
}

interface TextAreaFieldProps extends FieldProps {
  /** The height in lines. Default: 4. */
  rows?: number;
}

/**
 * A form field for several lines of text.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function TextAreaField({ rows = 4, ...props }: TextAreaFieldProps): ReactNode {
  const { field, input } = useText(props);
  return (
    <FieldFrame field={field} {...props}>
      <textarea {...input} rows={rows} />
    </FieldFrame>
  );
}

/**
 * A form field for a date without a time. The value is a string such as `2030-01-31`.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function DateField(props: FieldProps): ReactNode {
  return <TextField {...props} type="date" />;
}
