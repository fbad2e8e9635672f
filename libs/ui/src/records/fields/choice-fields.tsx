import type { ReactNode } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import type { Option } from '../../components/inputs/option.ts';
import { FieldFrame, FieldNote } from './field-frame.tsx';
import { type FieldProps, useField } from './use-field.ts';

interface ChoiceFieldProps extends FieldProps {
  /** The choices, in the order in which they are shown. */
  options: readonly Option[];
}

const CHECKBOX_CLASSES = 'size-4 shrink-0 accent-primary';

/**
 * A form field for picking one of `options` from a dropdown. The value is a string, or null for no
 * choice. A current value that is not among the options is shown as it is.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function SelectField({ options, ...props }: ChoiceFieldProps): ReactNode {
  const field = useField<string | null>(props);
  const isUnlisted = field.value && !options.some(({ value }) => value === field.value);
  return (
    <FieldFrame field={field} {...props}>
      <select
        {...field.control}
        value={field.value ?? ''}
        onChange={({ target }) => field.set(target.value || null)}
        className={INPUT_CLASSES}
      >
        {(props.optional || !field.value) && <option value="" />}
        {isUnlisted && <option>{field.value}</option>}
        {options.map(({ value, label, disabled }) => (
          <option key={value} value={value} disabled={disabled}>
            {label}
          </option>
        ))}
      </select>
    </FieldFrame>
  );
}

/**
 * A form field for a boolean.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function CheckboxField(props: FieldProps): ReactNode {
  const field = useField<boolean | null>(props);
  return (
    <div className="grid gap-1">
      <label className="flex items-center gap-2.5 py-1 font-medium">
        <input
          {...field.control}
          type="checkbox"
          checked={!!field.value}
          onChange={({ target }) => field.set(target.checked)}
          className={CHECKBOX_CLASSES}
        />
        {props.label}
      </label>
      <FieldNote field={field} hint={props.hint} />
    </div>
  );
}

/**
 * A form field for picking several of `options`. The value is an array of strings, also in
 * `initial`. Groups with the same `name` share that array.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function CheckboxGroup({ options, ...props }: ChoiceFieldProps): ReactNode {
  const field = useField<string[]>(props);
  const toggle = (value: string, isOn: boolean) =>
    field.set(isOn ? [...field.value, value] : field.value.filter((other) => other !== value));
  return (
    <fieldset
      disabled={field.control.disabled}
      aria-describedby={field.control['aria-describedby']}
      className="min-w-0"
    >
      <legend className="mb-1 font-medium">{props.label}</legend>
      <div className="grid gap-x-4 sm:grid-cols-2">
        {options.map(({ value, label, disabled }) => (
          <label
            key={value}
            className="flex items-center gap-2.5 py-1.5 wrap-anywhere has-disabled:text-muted"
          >
            <input
              type="checkbox"
              disabled={disabled}
              checked={field.value.includes(value)}
              onChange={({ target }) => toggle(value, target.checked)}
              className={CHECKBOX_CLASSES}
            />
            {label}
          </label>
        ))}
      </div>
      <FieldNote field={field} hint={props.hint} />
    </fieldset>
  );
}
