import type { ListColumn, ListDescription } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { useT } from '../../state/translations/use-t.ts';
import { CheckboxGroup, SelectField } from '../fields/choice-fields.tsx';
import { DecimalField } from '../fields/parsed-fields.tsx';
import { DateField, TextField } from '../fields/text-fields.tsx';
import { RecordPicker } from '../picker/record-picker.tsx';

interface FilterFieldsProps {
  list: ListDescription;
  column: ListColumn;
}

/** Which inputs a column's filter has: two for a range, one for a value, or one for several. */
export function shapeOf({ type, operators }: ListColumn): 'range' | 'value' | 'values' | 'none' {
  const isOrdered = ['number', 'sequence', 'date', 'timestamp'].includes(type);
  if (isOrdered && operators.includes('gte')) return 'range';
  if (['enum', 'reference', 'references'].includes(type)) return 'values';
  return operators.includes('eq') ? 'value' : 'none';
}

/** The form fields `gte` and `lte`, `value` or `values`, by the column's type. */
export function FilterFields({ list, column }: FilterFieldsProps): ReactNode {
  const t = useT();
  const { key, type, choices } = column;
  const shape = shapeOf(column);
  if (shape === 'none') return null;
  if (shape === 'range') {
    const Bound = type === 'date' || type === 'timestamp' ? DateField : DecimalField;
    return (
      <div className="grid items-start gap-4 sm:grid-cols-2">
        <Bound name="gte" label={t('core.ui.list.from')} />
        <Bound name="lte" label={t('core.ui.list.to')} />
      </div>
    );
  }
  if (type === 'boolean') {
    const options = [
      { value: 'true', label: t('core.ui.yes') },
      { value: 'false', label: t('core.ui.no') },
    ];
    return <SelectField name="value" label={t('core.ui.list.equals')} options={options} />;
  }
  if (shape === 'value') return <TextField name="value" label={t('core.ui.list.equals')} />;
  const field = { name: 'values', label: t('core.ui.list.oneOf') };
  if (type === 'enum') return <CheckboxGroup {...field} options={choices ?? []} />;
  return (
    <RecordPicker
      {...field}
      multiple
      source={`${list.api}/filters/${key}`}
      selected={Object.entries(list.labels).map(([id, label]) => ({ id, label }))}
    />
  );
}
