import type { ComponentProps, ReactNode } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import { FieldFrame } from './field-frame.tsx';
import { type FieldProps, useField } from './use-field.ts';

type TextProps = FieldProps &
  Pick<ComponentProps<'input'>, 'type' | 'autoComplete' | 'inputMode' | 'placeholder'>;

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

export function TextField({
  type,
  autoComplete,
  inputMode,
  placeholder,
  ...props
}: TextProps): ReactNode {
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

export function TextAreaField({ rows = 4, ...props }: FieldProps & { rows?: number }): ReactNode {
  const { field, input } = useText(props);
  return (
    <FieldFrame field={field} {...props}>
      <textarea {...input} rows={rows} />
    </FieldFrame>
  );
}

export function DateField(props: FieldProps): ReactNode {
  return <TextField {...props} type="date" />;
}
