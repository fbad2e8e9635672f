import { Card, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { ImportOptions } from '../contracts.ts';
import { Select } from './select.tsx';
import type { Status } from './status.ts';

const FIRST_ROWS = 30;

interface MappingProps {
  status: Status;
  onChange(options: ImportOptions): void;
}

export function Mapping({ status, onChange }: MappingProps): ReactNode {
  const t = useT();
  const { columns, fields, options } = status;
  if (columns.length === 0) return null;
  const targets = fields.map(({ key, label, isWritable }) => ({
    value: key,
    label: isWritable || key === options.key ? label : t('import-export.readOnly', { label }),
  }));
  const keys = fields
    .filter(({ isKey }) => isKey)
    .map(({ key, label }) => ({
      value: key,
      label: t('import-export.answers.updateBy', { field: label }),
    }));
  const lastRow = Math.max(FIRST_ROWS, options.headerRow ?? 1);
  const rowNumbers = Array.from({ length: lastRow }, (_, index) => String(index + 1));

  return (
    <Card title={t('import-export.columns')} description={t('import-export.columnsHint')}>
      <div className="grid gap-4 sm:grid-cols-2 xl:grid-cols-4">
        {columns.map(({ name, field, samples }) => (
          <Select
            key={name}
            label={name}
            hint={samples.join(' · ')}
            value={field ?? ''}
            options={[{ value: '', label: t('import-export.leaveOut') }, ...targets]}
            onChange={(value) => onChange({ mapping: { [name]: value || null } })}
          />
        ))}
      </div>
      <div className="grid gap-4 border-t pt-4 sm:grid-cols-2">
        {keys.length > 0 && (
          <Select
            label={t('import-export.existing')}
            hint={t(options.key ? 'import-export.updateHint' : 'import-export.createHint')}
            value={options.key ?? ''}
            options={[{ value: '', label: t('import-export.createOnly') }, ...keys]}
            onChange={(value) => onChange({ key: value || null })}
          />
        )}
        <Select
          label={t('import-export.headerRow')}
          value={String(options.headerRow)}
          options={rowNumbers.map((value) => ({ value, label: value }))}
          onChange={(value) => onChange({ headerRow: Number(value) })}
        />
      </div>
    </Card>
  );
}
