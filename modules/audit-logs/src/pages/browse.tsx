import { usePage } from '@inertiajs/react';
import type { PageProps } from '@mortise/core/contracts';
import { Button, Filter, LevelSwitch, PageHeader, useCan, useT, useUrlState } from '@mortise/ui';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { EntryTable } from '../components/entry-table.tsx';
import type { browse } from '../endpoints/audit-logs.ts';

export default function Browse({ level, entries }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const can = useCan();
  const timeZone = useViewerTimeZone();
  const query = new URL(usePage().url, location.origin).searchParams;
  query.set('timeZone', timeZone);
  const kinds = (['change', 'event', 'refusal'] as const).map((value) => ({
    value,
    label: t(`audit-logs.kinds.${value}`),
  }));
  const filters = (
    <>
      <Filter name="kind" label={t('audit-logs.kind')} options={kinds} />
      <Filter name="from" label={t('audit-logs.from')} params={{ timeZone }} />
      <Filter name="to" label={t('audit-logs.to')} params={{ timeZone }} />
    </>
  );
  return (
    <>
      <PageHeader title={t('audit-logs.title')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="audit-logs.platform" />
        {can('audit-logs.export') && (
          <Button href={`/api/audit-logs/export?${query}`} download icon="down">
            {t('audit-logs.export')}
          </Button>
        )}
      </PageHeader>
      <EntryTable rows={entries} filters={filters} />
    </>
  );
}

/** The table shows times in the viewer's zone, so the URL's date filter is switched to it too. */
function useViewerTimeZone(): string {
  const url = useUrlState();
  const reported = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const timeZone = reported && reported !== 'Etc/Unknown' ? reported : 'UTC';
  const urlHasOtherZone = !!(url.get('from') || url.get('to')) && url.get('timeZone') !== timeZone;
  const switchZone = useEffectEvent(() => url.set({ timeZone }, { replace: true }));
  useEffect(() => {
    if (urlHasOtherZone) switchZone();
  }, [urlHasOtherZone]);
  return timeZone;
}
