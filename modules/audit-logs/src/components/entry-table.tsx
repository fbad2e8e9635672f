import type { Json, Paged } from '@mortise/core/contracts';
import { DataTable, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { EntryOut } from '../contracts.ts';

type Entry = Json<EntryOut>;

const asText = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

export function EntryTable({
  rows,
  filters,
}: {
  rows: Paged<Entry> | Entry[] | undefined;
  filters?: ReactNode;
}): ReactNode {
  const t = useT();
  const renderAction = ({ kind, action, entity }: Entry) => (
    <>
      <p className="font-medium">
        {kind === 'change'
          ? t(`audit-logs.actions.${action as 'created'}`)
          : `${t(`audit-logs.kinds.${kind}`)}: ${action}`}
      </p>
      <p className="truncate text-muted">{entity}</p>
    </>
  );
  return (
    <DataTable
      rows={rows}
      searchable={!!filters}
      filters={filters}
      empty={t('audit-logs.empty')}
      columns={[
        { key: 'at', label: t('audit-logs.when'), format: 'dateTime' },
        {
          key: 'userName',
          label: t('audit-logs.who'),
          render: ({ userName, userId }) => userName ?? userId,
        },
        { key: 'action', label: t('audit-logs.what'), render: renderAction },
        {
          key: 'after',
          label: t('audit-logs.details'),
          render: (entry) => <Differences {...entry} />,
        },
      ]}
    />
  );
}

function Differences({ before, after }: Entry): ReactNode {
  return (
    <ul className="min-w-56 py-2 whitespace-normal wrap-anywhere">
      {Object.keys({ ...before, ...after }).map((field) => (
        <li key={field}>
          <span className="text-muted">{field}:</span>{' '}
          {before && <del>{asText(before[field])}</del>}{' '}
          {after && <ins className="no-underline">{asText(after[field])}</ins>}
        </li>
      ))}
    </ul>
  );
}
