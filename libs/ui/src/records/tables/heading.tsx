import type { ReactNode } from 'react';
import { classes } from '../../components/primitives/classes.ts';
import { Icon } from '../../components/primitives/icon.tsx';
import type { Column } from './column.ts';

interface HeadingProps<Row> {
  column: Column<Row>;
  sort: string;
  onSort(sort: string): void;
  /** A checkbox before the label. */
  control?: ReactNode;
}

export function Heading<Row>({ column, sort, onSort, control }: HeadingProps<Row>): ReactNode {
  const { key, label, sortable, format } = column;
  const order = sortOrderOf(key, sort);
  const next = { none: key, ascending: `-${key}`, descending: '' }[order ?? 'none'];
  return (
    <th
      scope="col"
      aria-sort={order}
      // Or screen readers would repeat the checkbox's name in every row.
      abbr={control ? label : undefined}
      className="h-10 px-3 font-medium whitespace-nowrap text-muted sm:first:ps-4 sm:last:pe-4"
    >
      <div className={classes('flex items-center', format === 'number' && 'justify-end')}>
        {control}
        {sortable ? (
          <button
            type="button"
            onClick={() => onSort(next)}
            className="inline-flex items-center gap-1 py-1 hover:text-ink"
          >
            {label}
            {order && <Icon name={order === 'ascending' ? 'up' : 'down'} className="size-3.5" />}
          </button>
        ) : (
          label
        )}
      </div>
    </th>
  );
}

function sortOrderOf(key: string, sort: string): 'ascending' | 'descending' | undefined {
  if (sort === key) return 'ascending';
  return sort === `-${key}` ? 'descending' : undefined;
}
