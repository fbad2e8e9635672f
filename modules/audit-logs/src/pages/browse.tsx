import { usePage } from '@inertiajs/react';
import type { PageProps } from '@mortise/core/contracts';
import { Button, Filter, LevelSwitch, PageHeader, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { EntryTable } from '../components/entry-table.tsx';
import type { browse } from '../endpoints/audit-logs.ts';

export default function Browse({ level, entries }: PageProps<typeof browse>): ReactNode {
  const [t, can] = [useT(), useCan()];
  const query = usePage().url.replace(/^[^?]*/, '');
  const kinds = (['change', 'event', 'refusal'] as const).map((value) => ({
    value,
    label: t(`audit-logs.kinds.${value}`),
  }));
  const filters = (
    <>
      <Filter name="kind" label={t('audit-logs.kind')} options={kinds} />
      <Filter name="from" label={t('audit-logs.from')} />
      <Filter name="to" label={t('audit-logs.to')} />
    </>
  );
  return (
    <>
      <PageHeader title={t('audit-logs.title')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="audit-logs.platform" />
        {can('audit-logs.export') && (
          <Button href={`/api/audit-logs/export${query}`} download icon="down">
            {t('audit-logs.export')}
          </Button>
        )}
      </PageHeader>
      <EntryTable rows={entries} filters={filters} />
    </>
  );
}
