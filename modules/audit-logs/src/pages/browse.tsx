import { usePage } from '@inertiajs/react';
import type { PageProps } from '@mortise/core/contracts';
import { Button, LevelSwitch, ListTable, PageHeader, useT, useUrlState } from '@mortise/ui';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { Differences } from '../components/differences.tsx';
import { EntryTitle } from '../components/entry-title.tsx';
import type { browse } from '../endpoints/audit-logs.ts';

const FILTER_OF_PARAMETER = {
  kind: 'filter[kind]',
  entity: 'filter[entity]',
  entityId: 'filter[entityId]',
  userId: 'filter[userId]',
  from: 'filter[at][gte]',
  to: 'filter[at][lte]',
};

export default function Browse({ level, entries }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const { search } = new URL(usePage().url, location.origin);
  useParametersAsFilters();
  return (
    <>
      <PageHeader title={t('audit-logs.title')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="audit-logs.platform" />
        {entries.list.canExport && (
          <Button href={`/api/audit-logs/export${search}`} download icon="down">
            {t('audit-logs.export')}
          </Button>
        )}
      </PageHeader>
      <ListTable
        rows={entries}
        empty={t('audit-logs.empty')}
        render={{
          userName: ({ userName, userId }) => userName ?? userId,
          // A block, so that the table wraps an event's name instead of cutting it off.
          action: (entry) => (
            <span className="inline-block min-w-36 align-middle leading-normal break-normal whitespace-normal">
              <EntryTitle {...entry} />
            </span>
          ),
          after: (entry) => (
            <div className="min-w-40 py-1">
              <Differences entry={entry} />
            </div>
          ),
        }}
      />
    </>
  );
}

/** Turns a link's `from`, `kind` and the like into filters, which the table shows and can remove. */
function useParametersAsFilters(): void {
  const url = useUrlState();
  const given = Object.entries(FILTER_OF_PARAMETER).filter(([name]) => url.get(name));
  const replace = useEffectEvent(() => {
    const changes = given.flatMap(([name, filter]) => [
      [name, ''],
      [filter, url.get(name)],
    ]);
    // These days have always been the viewer's, like the times in the table.
    if (url.get('from') || url.get('to')) changes.push(['timeZone', viewerTimeZone()]);
    url.set(Object.fromEntries(changes), { replace: true });
  });
  const hasParameters = given.length > 0;
  useEffect(() => {
    if (hasParameters) replace();
  }, [hasParameters]);
}

function viewerTimeZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return timeZone && timeZone !== 'Etc/Unknown' ? timeZone : 'UTC';
}
