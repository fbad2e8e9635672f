import type { ComponentProps, ReactNode } from 'react';
import { INPUT_LOOK } from '../controls/input-look.ts';
import { FieldFrame } from './field-frame.tsx';
import { type FieldProps, useField } from './form-context.ts';

type TextProps = FieldProps &
  Pick<ComponentProps<'input'>, 'type' | 'autoComplete' | 'inputMode' | 'placeholder'>;

function useText(props: FieldProps) {
  const field = useField<string | null>(props);
  const onChange = ({ target }: { target: { value: string } }) =>
    field.set(props.optional ? target.value || null : target.value);
  return {
    field,
    input: { ...field.control, value: field.value ?? '', onChange, className: INPUT_LOOK },
  };
}

export function TextField({
  type,
  autoComplete,
  inputMode,
  placeholder,
  ...props
}: TextProps): ReactNode {
  const { field, input } = useText(props);
  return (
    <FieldFrame field={field} {...props}>
      <input {...input} {...{ type, autoComplete, inputMode, placeholder }} />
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
