import type { Paged } from '@mortise/core/contracts';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import type { Action } from '../../components/actions/action.tsx';
import { EmptyState } from '../../components/display/empty-state.tsx';
import { Skeleton } from '../../components/display/progress.tsx';
import { SearchBox } from '../../components/inputs/search-box.tsx';
import { useT } from '../../state/translations/use-t.ts';
import { useUrlState } from '../../state/urls/use-url-state.ts';
import type { Column } from './column.ts';
import { lastPageOf, Pager } from './pager.tsx';
import { PANEL_CLASSES, RowGrid } from './row-grid.tsx';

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
  const { rows, columns, empty, searchable, filters, rowHref, rowActions } = props;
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
    <div className={PANEL_CLASSES} aria-busy={url.isLoading || !items}>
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
        <RowGrid
          rows={items}
          columns={columns}
          sort={url.get('sort')}
          onSort={(sort) => url.set({ sort })}
          isLoading={url.isLoading}
          rowHref={rowHref}
          rowActions={rowActions}
        />
      )}
      {!!page?.totalCount && !isPastEnd && (
        <Pager rows={page} onPage={(next) => url.set({ page: next })} />
      )}
    </div>
  );
}
