import type { ReactNode } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import type { Option } from '../../components/inputs/option.ts';
import { useT } from '../../state/translations/use-t.ts';
import { useUrlState } from '../../state/urls/use-url-state.ts';

interface FilterProps {
  /** The query parameter to set, which the view's `query` schema has to declare. */
  name: string;
  /** The text before the control. */
  label: string;
  /** The choices of a dropdown, after "All". Without them, the control is a date input. */
  options?: readonly Option[];
  /** More query parameters to set with it, such as the time zone of a date. */
  params?: Readonly<Record<string, string>>;
}

/**
 * A dropdown or date input that sets one query parameter and returns to the first page. Pass it to
 * a `DataTable` as `filters`.
 *
 * @example
 * ```tsx
 * import { Filter } from '@mortise/ui';
 *
 * export const filters = (
 *   <>
 *     <Filter name="status" label="Status" options={[{ value: 'paid', label: 'Paid' }]} />
 *     <Filter name="from" label="From" />
 *   </>
 * );
 * ```
 */
export function Filter({ name, label, options, params }: FilterProps): ReactNode {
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
            <option key={option.value} value={option.value} disabled={option.disabled}>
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
