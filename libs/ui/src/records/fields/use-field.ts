import { type FocusEvent, use, useEffect, useId } from 'react';
import { FormContext } from '../forms/form-context.ts';

export interface FieldProps {
  name: string;
  label: string;
  hint?: string;
  /** Says so beside the label, and sends null when left empty. */
  optional?: boolean;
  disabled?: boolean;
}

export interface Field<Value> {
  readonly value: Value;
  readonly error?: string;
  set(value: Value, error?: string): void;
  /** To spread onto the input element. */
  readonly control: {
    id: string;
    name: string;
    disabled?: boolean;
    'aria-invalid': boolean;
    'aria-describedby': string;
    onBlur(event: FocusEvent): void;
  };
}

/** Binds an input of one's own to the surrounding `Form`. */
export function useField<Value>({ name, label, disabled }: FieldProps): Field<Value> {
  const form = use(FormContext);
  if (!form) throw new Error(`The field "${name}" has to be inside a Form.`);
  const id = useId();
  const { labels, errors } = form;
  useEffect(() => {
    labels.set(name, label);
    return () => void labels.delete(name);
  }, [labels, name, label]);
  const error =
    errors[name] ?? Object.entries(errors).find(([key]) => key.startsWith(`${name}.`))?.[1];
  return {
    value: form.values[name] as Value,
    error,
    set: (value, inputError) => form.change(name, value, inputError),
    control: {
      id,
      name,
      disabled,
      'aria-invalid': !!error,
      'aria-describedby': `${id}-note`,
      onBlur: (event) => form.leave(name, event),
    },
  };
}
