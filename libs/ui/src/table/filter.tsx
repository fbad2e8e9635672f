import type { ReactNode } from 'react';
import { INPUT_LOOK } from '../controls/input-look.ts';
import type { Option } from '../forms/choice-fields.tsx';
import { useT } from '../translations/use-t.ts';
import { useUrlState } from './use-url-state.ts';

/** A value of the address's query, for a table's `filters`. Without options it is a day. */
export function Filter({
  name,
  label,
  options,
  params,
}: {
  name: string;
  label: string;
  options?: readonly Option[];
  /** More query values to set with it, such as the time zone that a day is meant in. */
  params?: Readonly<Record<string, string>>;
}): ReactNode {
  const t = useT();
  const url = useUrlState();
  const onChange = ({ target }: { target: { value: string } }) =>
    url.set({ ...params, [name]: target.value, cursor: '' });
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: either branch is its control
    <label className="flex items-center gap-2 whitespace-nowrap">
      <span className="text-muted">{label}</span>
      {options ? (
        <select value={url.get(name)} onChange={onChange} className={INPUT_LOOK}>
          <option value="">{t('core.ui.all')}</option>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      ) : (
        <input
          type="date"
          max="9999-12-31"
          defaultValue={url.get(name)}
          onChange={onChange}
          className={INPUT_LOOK}
        />
      )}
    </label>
  );
}
