import { type FocusEvent, use, useEffect, useId } from 'react';
import { FormContext } from '../forms/form-context.ts';

export interface FieldProps {
  /** The key of the value in the form's `initial`, and in the request's body. */
  name: string;
  /** The text that names the field, also in the notice of an edit conflict. */
  label: string;
  /** Help text below the input. A validation error replaces it. */
  hint?: string;
  /**
   * Marks the label as optional. An empty text is then sent as null, and a selection can be
   * cleared. The server's schema decides what is required. Default: false.
   */
  optional?: boolean;
  /** Prevents editing. The value is still sent. Default: false. */
  disabled?: boolean;
}

export interface Field<Value> {
  /** The field's current value in the form. */
  readonly value: Value;
  /** The validation error of this field, or else the first of a value nested in it. */
  readonly error?: string;
  /**
   * Changes the value and clears its errors. Pass `error` if the input cannot be parsed: the form
   * then does not submit until `set` is called without one.
   */
  set(value: Value, error?: string): void;
  /** Props to spread onto the input element. */
  readonly control: {
    /** A unique id, for the label's `htmlFor`. */
    id: string;
    /** The field's key in the form. */
    name: string;
    /** Whether `disabled` was passed to `useField`, or the form's `readOnly` lists the field. */
    disabled?: boolean;
    /** Whether the field has an error. */
    'aria-invalid': boolean;
    /** The id to give to the element that shows the hint or the error. */
    'aria-describedby': string;
    /** Validates the field if it has changed. */
    onBlur(event: FocusEvent): void;
  };
}

/**
 * Binds a custom input to the surrounding `Form`, and returns its value, error and input props. The
 * caller renders the label, the hint and the error.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 * @example
 * ```tsx
 * import { useField } from '@mortise/ui';
 *
 * export function ColorField({ name, label }: { name: string; label: string }) {
 *   const { control, value, set, error } = useField<string>({ name, label });
 *   return (
 *     <label>
 *       {label}
 *       <input {...control} type="color" value={value} onChange={(e) => set(e.target.value)} />
 *       <span id={control['aria-describedby']}>{error}</span>
 *     </label>
 *   );
 * }
 * ```
 */
export function useField<Value>({ name, label, disabled }: FieldProps): Field<Value> {
  const form = use(FormContext);
  if (!form) throw new Error(`The field "${name}" has to be inside a Form.`);
  const id = useId();
  const { labels, errors, checkName } = form;
  useEffect(() => {
    labels.set(name, label);
    return () => void labels.delete(name);
  }, [labels, name, label]);
  useEffect(() => checkName?.(name), [checkName, name]);
  const error =
    errors[name] ?? Object.entries(errors).find(([key]) => key.startsWith(`${name}.`))?.[1];
  return {
    value: form.values[name] as Value,
    error,
    set: (value, inputError) => form.onChange(name, value, inputError),
    control: {
      id,
      name,
      disabled: disabled || form.readOnly?.includes(name),
      'aria-invalid': !!error,
      'aria-describedby': `${id}-note`,
      onBlur: (event) => form.onBlur(name, event),
    },
  };
}
