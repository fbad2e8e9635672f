import type { Paged } from '@mortise/core/contracts';
import { Button, Card, EmptyState, Skeleton, useApi, useFormat, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { Differences } from '../components/differences.tsx';
import { EntryTitle } from '../components/entry-title.tsx';
import type { EntryRow } from '../entry-reader.ts';

export default function History({ entityId }: { entityId: string }): ReactNode {
  const t = useT();
  const format = useFormat();
  const query = `filter[entityId]=${encodeURIComponent(entityId)}`;
  const page = useApi<Paged<EntryRow>>(`/api/audit-logs/entries?${query}`);
  if (!page) return <Skeleton className="h-40" />;
  return (
    <div className="grid gap-4">
      <Card>
        {page.items.length === 0 && <EmptyState title={t('audit-logs.empty')} />}
        <ol className="divide-y empty:hidden">
          {page.items.map((entry) => (
            <li
              key={entry.id}
              className="grid gap-x-6 gap-y-1 py-3 first:pt-0 last:pb-0 sm:grid-cols-[13rem_1fr]"
            >
              <div className="wrap-anywhere">
                <p className="font-medium">
                  <EntryTitle {...entry} />
                </p>
                <p className="text-muted">
                  <time dateTime={entry.at}>{format.dateTime(entry.at)}</time>
                </p>
                <p className="text-muted">{entry.userName ?? entry.userId}</p>
              </div>
              <Differences entry={entry} />
            </li>
          ))}
        </ol>
      </Card>
      {page.totalCount > page.items.length && (
        <Button href={`/admin/audit-logs?${query}`}>{t('audit-logs.showAll')}</Button>
      )}
    </div>
  );
}
