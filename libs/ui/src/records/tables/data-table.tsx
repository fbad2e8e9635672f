import type { Paged } from '@mortise/core/contracts';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import type { Action } from '../../components/actions/action.tsx';
import { ActionMenu } from '../../components/actions/action-menu.tsx';
import { EmptyState } from '../../components/display/empty-state.tsx';
import { Skeleton } from '../../components/display/progress.tsx';
import { SearchBox } from '../../components/inputs/search-box.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { classes } from '../../components/primitives/classes.ts';
import { Icon } from '../../components/primitives/icon.tsx';
import { Link } from '../../components/primitives/link.tsx';
import { type Format, useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';
import { useUrlState } from '../../state/urls/use-url-state.ts';
import { lastPageOf, Pager } from './pager.tsx';

/** Describes one column of a `DataTable`. */
export interface Column<Row> {
  /** The property of the row to show. Each column needs a different one. */
  key: keyof Row & string;
  /** The column's heading. */
  label: string;
  /**
   * Lets the user sort by this column. The server has to allow sorting by `key`. Default: false.
   */
  sortable?: boolean;
  /**
   * Formats the value with this function of `useFormat`. Numbers are aligned to the end. Default:
   * plain text, and Yes or No for a boolean.
   */
  format?: keyof Format;
  /** Renders the cell's content instead of the formatted value. */
  render?(row: Row): ReactNode;
}

interface DataTableProps<Row> {
  /**
   * A page of rows, which gets paging controls, or a plain array. Pass undefined while a deferred
   * prop loads, to show a placeholder.
   */
  rows: Paged<Row> | readonly Row[] | undefined;
  /** The columns, in reading order. */
  columns: readonly Column<NoInfer<Row>>[];
  /** The message for when there are no rows. A search without results has its own. */
  empty: string;
  /** Shows a search box, which sets the query parameter `search`. Default: false. */
  searchable?: boolean;
  /** More controls beside the search box, usually `Filter` elements. */
  filters?: ReactNode;
  /** Returns the path that a row's first cell links to, or false for no link. */
  rowHref?(row: Row): string | false;
  /** Returns the actions in a row's menu. */
  rowActions?(row: Row): readonly Action[];
}

/**
 * A table with paging, sorting and search. It stores `page`, `sort` and `search` in the URL, where
 * the view reads them with `ListQuery`; the server does the work.
 *
 * @example
 * ```tsx
 * import type { Paged } from '@mortise/core/contracts';
 * import type { OrderOut } from '@mortise/orders/contracts';
 * import { type Column, DataTable } from '@mortise/ui';
 *
 * const columns: Column<OrderOut>[] = [
 *   { key: 'customerEmail', label: 'Customer', sortable: true },
 *   { key: 'total', label: 'Total', format: 'number' },
 * ];
 *
 * export default function Browse({ orders }: { orders: Paged<OrderOut> }) {
 *   return <DataTable rows={orders} columns={columns} empty="No orders yet." searchable />;
 * }
 * ```
 */
export function DataTable<Row extends object>(props: DataTableProps<Row>): ReactNode {
  const { rows, columns, empty, searchable, filters, rowActions } = props;
  const t = useT();
  const url = useUrlState();
  const page = rows && 'items' in rows ? rows : undefined;
  // As after deleting the last page's only row, or following an old link.
  const isPastEnd =
    page?.items.length === 0 &&
    page.page > lastPageOf(page) &&
    Number(url.get('page')) === page.page;
  const showLastPage = useEffectEvent((last: number) =>
    url.set({ page: last > 1 ? last : '' }, { replace: true }),
  );
  useEffect(() => {
    if (isPastEnd) showLastPage(lastPageOf(page));
  }, [isPastEnd, page]);
  const items = isPastEnd ? undefined : (page?.items ?? (rows as readonly Row[] | undefined));
  return (
    <div
      className="min-w-0 rounded-panel border bg-surface shadow-xs"
      aria-busy={url.isLoading || !items}
    >
      {(searchable || filters) && (
        <div className="flex flex-wrap gap-2 border-b p-3">
          {searchable && (
            <SearchBox
              value={url.get('search')}
              onSearch={(search) => url.set({ search }, { replace: true })}
            />
          )}
          {filters}
        </div>
      )}
      {!items && <Skeleton className="m-4 h-40" />}
      {items?.length === 0 && (
        <EmptyState
          title={url.get('search') || page?.totalCount ? t('core.ui.noMatches') : empty}
        />
      )}
      {!!items?.length && (
        <div
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
          tabIndex={0}
          className={classes('relative overflow-x-auto', url.isLoading && 'opacity-60')}
        >
          <table className="w-full">
            <thead>
              <tr>
                {columns.map((column) => (
                  <Heading
                    key={column.key}
                    column={column}
                    sort={url.get('sort')}
                    onSort={(sort) => url.set({ sort })}
                  />
                ))}
                {rowActions && (
                  <th className="w-12">
                    <span className="sr-only">{t('core.ui.actions')}</span>
                  </th>
                )}
              </tr>
            </thead>
            <tbody>
              {items.map((row, index) => (
                <TableRow key={'id' in row ? String(row.id) : index} row={row} {...props} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {!!page?.totalCount && !isPastEnd && (
        <Pager rows={page} onPage={(next) => url.set({ page: next })} />
      )}
    </div>
  );
}

function sortOrderOf(key: string, sort: string): 'ascending' | 'descending' | undefined {
  if (sort === key) return 'ascending';
  return sort === `-${key}` ? 'descending' : undefined;
}

function Heading<Row>({
  column: { key, label, sortable, format },
  sort,
  onSort,
}: {
  column: Column<Row>;
  sort: string;
  onSort(sort: string): void;
}): ReactNode {
  const order = sortOrderOf(key, sort);
  const next = { none: key, ascending: `-${key}`, descending: '' }[order ?? 'none'];
  return (
    <th
      scope="col"
      aria-sort={order}
      className={classes(
        'h-10 px-3 sm:px-4 font-medium whitespace-nowrap text-muted',
        format === 'number' ? 'text-end' : 'text-start',
      )}
    >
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
    </th>
  );
}

/** Returns the function that gives a cell its content. */
export function useCellContent<Row>(row: Row): (column: Column<Row>) => ReactNode {
  const t = useT();
  const formats = useFormat();
  return ({ key, format, render }) => {
    const value = row[key];
    if (render) return render(row);
    if (typeof value === 'boolean') return t(value ? 'core.ui.yes' : 'core.ui.no');
    return format ? formats[format](value as string) : String(value ?? '');
  };
}

function TableRow<Row>({
  row,
  columns,
  rowHref,
  rowActions,
}: DataTableProps<Row> & { row: Row }): ReactNode {
  const t = useT();
  const href = rowHref?.(row);
  const contentOf = useCellContent(row);
  return (
    <tr className="border-t hover:bg-subtle/50">
      {columns.map((column, index) => (
        <td
          key={column.key}
          className={classes(
            'h-12 max-w-40 truncate px-3 sm:max-w-sm sm:px-4',
            column.format === 'number' && 'text-end tabular-nums',
          )}
        >
          {href && index === 0 ? (
            <Link href={href} className="font-medium hover:underline">
              {contentOf(column) || t('core.ui.open')}
            </Link>
          ) : (
            contentOf(column)
          )}
        </td>
      ))}
      {rowActions && (
        <td className="pe-2">
          <ActionMenu actions={rowActions(row)}>
            <Button variant="ghost" icon="more" aria-label={t('core.ui.actions')} />
          </ActionMenu>
        </td>
      )}
    </tr>
  );
}
