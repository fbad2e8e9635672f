import { Badge, Card, type Tone, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { Preview } from '../schemas.ts';
import { PlainTable } from './plain-table.tsx';

const TONES: Record<Preview['rows'][number]['action'], Tone> = {
  created: 'success',
  updated: 'info',
  unchanged: 'neutral',
  failed: 'danger',
};

export function PreviewCard({ columns, rows }: Preview): ReactNode {
  const t = useT();
  if (rows.length === 0) return null;
  const cells = rows.map(({ row, action, errors, cells }) => [
    row,
    <div key="action" className="grid justify-items-start gap-1">
      <Badge tone={TONES[action]}>{t(`import-export.actions.${action}`)}</Badge>
      {errors.length > 0 && <p className="max-w-80 min-w-48 text-danger">{errors.join(' ')}</p>}
    </div>,
    ...cells,
  ]);
  return (
    <Card title={t('import-export.preview')} description={t('import-export.previewHint')}>
      <PlainTable
        label={t('import-export.preview')}
        headings={[t('import-export.row'), t('import-export.outcome'), ...columns]}
        rows={cells}
      />
    </Card>
  );
}
