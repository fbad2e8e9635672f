import { type ReactNode, useId } from 'react';

interface SelectProps {
  label: string;
  hint?: string;
  value: string;
  options: readonly { value: string; label: string }[];
  onChange(value: string): void;
}

/** A choice that takes effect at once, outside a form. */
export function Select({ label, hint, value, options, onChange }: SelectProps): ReactNode {
  const id = useId();
  return (
    <div className="grid min-w-0 content-start gap-1">
      <label htmlFor={id} className="font-medium wrap-anywhere">
        {label}
      </label>
      <select
        id={id}
        aria-describedby={hint && `${id}-hint`}
        value={value}
        onChange={({ target }) => onChange(target.value)}
        className="min-h-9 w-full rounded-control border border-control bg-surface px-3 py-1.5 text-base sm:text-sm"
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
      {hint && (
        <p id={`${id}-hint`} className="line-clamp-3 text-muted wrap-anywhere">
          {hint}
        </p>
      )}
    </div>
  );
}
