import type { ReactNode } from 'react';
import { useT } from '../../state/translations/use-t.ts';
import type { Field, FieldProps } from './use-field.ts';

type BoundField = Pick<Field<unknown>, 'control' | 'error'>;

export function FieldFrame({
  field,
  label,
  hint,
  optional,
  children,
}: FieldProps & { field: BoundField; children: ReactNode }): ReactNode {
  const t = useT();
  return (
    <div className="grid gap-1.5">
      <div className="flex justify-between gap-2">
        <label htmlFor={field.control.id} className="font-medium">
          {label}
        </label>
        {optional && <span className="text-muted">{t('core.ui.optional')}</span>}
      </div>
      {children}
      <FieldNote field={field} hint={hint} />
    </div>
  );
}

export function FieldNote({
  field: { control, error },
  hint,
}: {
  field: BoundField;
  hint?: string;
}): ReactNode {
  return (
    <p
      id={control['aria-describedby']}
      aria-live="polite"
      className={`empty:hidden ${error ? 'text-danger' : 'text-muted'}`}
    >
      {error ?? hint}
    </p>
  );
}
