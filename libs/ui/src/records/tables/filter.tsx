import type { ReactNode } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import type { Option } from '../../components/inputs/option.ts';
import { useT } from '../../state/translations/use-t.ts';
import { useUrlState } from '../../state/urls/use-url-state.ts';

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
        <select value={url.get(name)} onChange={onChange} className={INPUT_CLASSES}>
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
          className={INPUT_CLASSES}
        />
      )}
    </label>
  );
}
