import type { ListColumn, ListDescription } from '@mortise/core/contracts';
import { type ReactNode, type SubmitEvent, useState } from 'react';
import { Alert } from '../../components/display/alert.tsx';
import { Dialog } from '../../components/overlays/dialog.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { useT } from '../../state/translations/use-t.ts';
import { FormContext, type FormState } from '../forms/form-context.ts';
import { FilterFields, shapeOf } from './filter-fields.tsx';
import {
  type ColumnFilter,
  filterChanges,
  filtersByTime,
  NO_FILTER,
  readFilter,
  viewerTimeZone,
  withChanges,
} from './list-query.ts';
import type { ListUrl } from './use-list-url.ts';

interface FilterDialogProps {
  list: ListDescription;
  column: ListColumn;
  url: ListUrl;
  onClose(): void;
}

/** The values of the form. An emptied field may be null. */
type Draft = Record<'value' | 'gte' | 'lte' | 'empty', string | null> & {
  values: readonly string[];
};

const NUMBER = /^-?\d+(\.\d+)?$/;

export default function FilterDialog({ list, column, url, onClose }: FilterDialogProps): ReactNode {
  const t = useT();
  const [draft, setDraft] = useState(() => toDraft(column, readFilter(url.params, column.key)));
  const [errors, setErrors] = useState<FormState['errors']>({});
  const [names] = useState(() => ({ labels: new Map(), formatters: new Map() }));
  const timeZone = url.params.get('timeZone') || viewerTimeZone();
  const onChange = (name: string, value: unknown) => {
    setDraft((old) => ({ ...old, [name]: value }));
    setErrors({});
  };

  const findErrors = ({ gte, lte }: ColumnFilter): Record<string, string> => {
    const isNumeric = column.type === 'number' || column.type === 'sequence';
    if (isNumeric && gte && !NUMBER.test(gte)) return { gte: t('core.validation.number') };
    if (isNumeric && lte && !NUMBER.test(lte)) return { lte: t('core.validation.number') };
    const isReversed = gte && lte && (isNumeric ? Number(gte) > Number(lte) : gte > lte);
    return isReversed ? { lte: t('core.ui.list.reversed') } : {};
  };
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    // React passes events up through portals, to any form around the table.
    event.stopPropagation();
    const filter = toFilter(column, draft);
    const found = findErrors(filter);
    setErrors(found);
    if (Object.keys(found).length > 0) return;
    const changes = filterChanges(column, filter);
    const needsTimeZone = filtersByTime(list, withChanges(url.params, changes));
    url.visit(
      { ...changes, timeZone: needsTimeZone ? timeZone : '' },
      { onSuccess: onClose, onRefused: () => setErrors({ form: t('core.ui.list.refused') }) },
    );
  };

  const presences = [
    { value: '', label: t('core.ui.list.any') },
    { value: 'true', label: t('core.ui.list.empty') },
    { value: 'false', label: t('core.ui.list.notEmpty') },
  ];
  return (
    <Dialog
      open
      onClose={onClose}
      title={column.label}
      description={
        column.type === 'timestamp' ? t('core.ui.list.timeZone', { timeZone }) : undefined
      }
    >
      <form noValidate onSubmit={onSubmit} className="flex flex-col gap-4">
        {errors.form && <Alert tone="danger" title={errors.form} />}
        {!draft.empty && (
          <FormContext value={{ ...names, values: draft, errors, onChange, onBlur: () => {} }}>
            <FilterFields list={list} column={column} />
          </FormContext>
        )}
        {(column.operators.includes('empty') || !!draft.empty) && (
          <fieldset className="flex flex-wrap gap-x-5">
            <legend className="mb-1 font-medium">{t('core.ui.list.presence')}</legend>
            {presences.map(({ value, label }) => (
              <label key={value} className="flex items-center gap-2 py-1.5">
                <input
                  type="radio"
                  name="empty"
                  checked={draft.empty === value}
                  onChange={() => onChange('empty', value)}
                  className="size-4 accent-primary"
                />
                <span className="first-letter:uppercase">{label}</span>
              </label>
            ))}
          </fieldset>
        )}
        <div className="flex flex-wrap gap-2 pt-1">
          <Button type="submit" variant="primary">
            {t('core.ui.list.apply')}
          </Button>
          <Button onClick={onClose}>{t('core.ui.cancel')}</Button>
        </div>
      </form>
    </Dialog>
  );
}

function toDraft({ type }: ListColumn, { values, gte, lte, empty }: ColumnFilter): Draft {
  const [value = ''] = values;
  // A link may name a moment, and the input takes a day.
  const bound = (text: string) => (type === 'timestamp' ? text.slice(0, 10) : text);
  return { value, values, gte: bound(gte || value), lte: bound(lte || value), empty };
}

function toFilter(column: ListColumn, { value, values, gte, lte, empty }: Draft): ColumnFilter {
  if (empty) return { ...NO_FILTER, empty };
  const shape = shapeOf(column);
  if (shape === 'range') return { ...NO_FILTER, gte: gte ?? '', lte: lte ?? '' };
  if (shape === 'values') return { ...NO_FILTER, values };
  return { ...NO_FILTER, values: value?.trim() ? [value.trim()] : [] };
}
