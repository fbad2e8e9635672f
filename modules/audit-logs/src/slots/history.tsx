import type { Paged } from '@mortise/core/contracts';
import { Button, useApi, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { EntryTable } from '../components/entry-table.tsx';
import type { EntryOut } from '../contracts.ts';

export default function History({ entityId }: { entityId: string }): ReactNode {
  const t = useT();
  const query = new URLSearchParams({ entityId });
  const page = useApi<Paged<EntryOut>>(`/api/audit-logs?${query}`);
  return (
    <div className="grid gap-4">
      <EntryTable rows={page?.items} isHistory />
      {page && page.totalCount > page.items.length && (
        <Button href={`/admin/audit-logs?${query}`}>{t('audit-logs.showAll')}</Button>
      )}
    </div>
  );
}
