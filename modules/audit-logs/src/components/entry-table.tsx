import type { Json, Paged } from '@mortise/core/contracts';
import { DataTable, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { EntryOut } from '../contracts.ts';
import { SYSTEM_ACCESS } from '../system-access.ts';

type Entry = Json<EntryOut>;

const asText = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

export function EntryTable({
  rows,
  filters,
  isHistory = false,
}: {
  rows: Paged<Entry> | Entry[] | undefined;
  filters?: ReactNode;
  /** All rows are of one record, whose table need not be named. */
  isHistory?: boolean;
}): ReactNode {
  const t = useT();
  const titleOf = ({ kind, action }: Entry) => {
    if (kind === 'change') return t(`audit-logs.actions.${action as 'created'}`);
    if (action === SYSTEM_ACCESS) return t('audit-logs.systemAccess');
    return `${t(`audit-logs.kinds.${kind}`)}: ${action}`;
  };
  const renderAction = (entry: Entry) => (
    <>
      <p className="font-medium">{titleOf(entry)}</p>
      {!isHistory && <p className="truncate text-muted">{entry.entity}</p>}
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

function Differences({ action, before, after, labels = {} }: Entry): ReactNode {
  const t = useT();
  const isSystemAccess = action === SYSTEM_ACCESS;
  const isReference = (value: unknown) => typeof value === 'string' && Object.hasOwn(labels, value);
  const show = (field: string, value: unknown): string => {
    const values = [value].flat();
    if (value === null || values.length === 0) return '–';
    if (!/Ids?$/.test(field) || !values.every(isReference)) return asText(value);
    return values.map((id) => labels[id as string] ?? t('audit-logs.unknownRecord')).join(', ');
  };
  return (
    <ul className="min-w-56 py-2 whitespace-normal wrap-anywhere">
      {Object.keys({ ...before, ...after }).map((field) => (
        <li key={field}>
          <span className="text-muted">{isSystemAccess ? t('audit-logs.reason') : field}:</span>{' '}
          {before && <del>{show(field, before[field])}</del>}{' '}
          {after && <ins className="no-underline">{show(field, after[field])}</ins>}
        </li>
      ))}
    </ul>
  );
}
