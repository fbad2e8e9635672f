import type { Allowed, ListDescription, ListPage } from '@mortise/core/contracts';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { Action } from '../../components/actions/action.tsx';
import { EmptyState } from '../../components/display/empty-state.tsx';
import { Skeleton } from '../../components/display/progress.tsx';
import { Slot, useHasSlot } from '../../components/slots/slot.tsx';
import { useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';
import { lastPageOf, Pager } from '../tables/pager.tsx';
import { PANEL_CLASSES, RowGrid } from '../tables/row-grid.tsx';
import { toColumn } from './cells.tsx';
import { rowsQuery, shownColumns, withChanges } from './list-query.ts';
import { SelectionBar } from './selection-bar.tsx';
import { Toolbar } from './toolbar.tsx';
import { type ListUrl, useListUrl } from './use-list-url.ts';
import { useSelection } from './use-selection.ts';

type ListAction = ListDescription['actions'][number];

interface ListTableProps<Row> {
  /** The prop that the view got from `Lists.show`. */
  rows: ListPage<Row>;
  /** The message for when the list has no rows. A search, a filter and the bin have their own. */
  empty: string;
  /** Renders the cells of some columns, by key. Default: by the column's type. */
  render?: { readonly [Key in keyof NoInfer<Row>]?: (row: NoInfer<Row>) => ReactNode };
  /** More controls beside the search box, such as for the list's own `parameters`. */
  filters?: ReactNode;
  /**
   * Returns the path that a row's first cell links to, or false for no link. Default: the list's
   * `link`. Rows in the bin have no link.
   */
  rowHref?(row: NoInfer<Row>): string | false;
  /**
   * Returns the actions in a row's menu, which the list's custom actions follow. Default: the list's
   * `delete`. Rows in the bin have only Restore.
   */
  rowActions?(row: NoInfer<Row>): readonly Action[];
}

/**
 * The table of a list that `defineList` declares, with search, filters, sorting, paging, a choice of
 * columns and the bin, all stored in the URL. The `lists` module adds bulk actions and saved views.
 *
 * @example
 * ```tsx
 * import type { ListPage } from '@mortise/core/contracts';
 * import { ListTable } from '@mortise/ui';
 *
 * export default function Browse({ notes }: { notes: ListPage<{ id: string; title: string }> }) {
 *   return <ListTable rows={notes} empty="No notes." render={{ title: (note) => <b>{note.title}</b> }} />;
 * }
 * ```
 */
export function ListTable<Row extends { id: string }>(props: ListTableProps<Row>): ReactNode {
  const { rows: page, empty, render, filters, rowHref, rowActions } = props;
  const { list, items } = page;
  const t = useT();
  const format = useFormat();
  const url = useListUrl();
  const isPastEnd = useLastPage(page, url);
  const query = rowsQuery(list, url.params, !!page.matchesWords);
  const selection = useSelection(String(withChanges(query, { sort: '' })), items);
  const [request, setRequest] = useState<object>();
  const actions = useHasSlot('list.bulk') ? list.actions : [];
  const isBin = url.params.has('deleted');
  const shown = shownColumns(list, url.params);
  const total = `${format.number(page.totalCount)}${page.isCountCapped ? '+' : ''}`;

  const hrefOf = (row: Row) => {
    if (isBin) return false;
    return rowHref
      ? rowHref(row)
      : !!list.link && list.link.replace(/:id\b/, encodeURIComponent(row.id));
  };
  const actionsOf = (row: Row): Action[] => {
    const own = isBin ? undefined : rowActions?.(row);
    const fromList = actions
      .filter(
        ({ name, label }) =>
          !own || (name !== 'delete' && own.every((each) => each.label !== label)),
      )
      .map((action) => ({
        label: action.label,
        danger: action.name === 'delete',
        hidden: !isAllowed(action, row),
        onSelect: () => setRequest({ action, rows: [row] }),
      }));
    return [...(own ?? []), ...fromList];
  };
  const runOnSelection = (action: ListAction) =>
    setRequest(
      selection.isAll ? { action, query: String(query), total } : { action, rows: selection.rows },
    );
  const isNarrowed = [...url.params.keys()].some((name) => /^(search$|filter\[)/.test(name));
  const unnarrowedEmpty = isBin ? t('core.ui.list.binEmpty') : empty;

  return (
    <div className={PANEL_CLASSES} aria-busy={url.isLoading || isPastEnd}>
      <Toolbar list={list} url={url} query={String(query)} columns={shown.map(({ key }) => key)}>
        {filters}
      </Toolbar>
      {(request || url.params.has('bulk')) && (
        <Slot
          name="list.bulk"
          loading={null}
          props={{
            list,
            request,
            runId: url.params.get('bulk'),
            onStart: selection.clear,
            onRun: (id: string) => url.rewrite({ bulk: id }),
          }}
        />
      )}
      {isBin && items.length > 0 && <Note>{t('core.ui.list.inBin')}</Note>}
      {page.matchesWords && (
        <Note>
          {t('core.ui.list.wordsHint')}{' '}
          <button type="button" className="link" onClick={() => url.visit({ match: 'anywhere' })}>
            {t('core.ui.list.searchAnywhere')}
          </button>
        </Note>
      )}
      {isPastEnd && <Skeleton className="m-4 h-40" />}
      {items.length === 0 && !isPastEnd && (
        <EmptyState title={isNarrowed ? t('core.ui.noMatches') : unnarrowedEmpty} />
      )}
      {items.length > 0 && (
        <>
          <RowGrid
            rows={items}
            columns={shown.map((column, index) =>
              toColumn<Row>(
                column,
                render?.[column.key as keyof Row],
                (row) => index === 0 && !!hrefOf(row),
              ),
            )}
            sort={url.params.get('sort') ?? ''}
            onSort={(sort) => url.visit({ sort })}
            isLoading={url.isLoading}
            rowHref={hrefOf}
            rowActions={actionsOf}
            selection={actions.length > 0 ? selection : undefined}
          />
          <Pager
            rows={page}
            // The first page goes without a cursor, so that it shows what is new.
            onPage={(next, cursor) =>
              url.visit(next > 1 ? { page: next, cursor: cursor ?? '' } : {})
            }
          />
          <SelectionBar
            selection={selection}
            page={page}
            total={total}
            actions={actions}
            onAction={runOnSelection}
          />
        </>
      )}
    </div>
  );
}

/** Leaves a page that has no rows, as after deleting its last one. Returns whether it is doing so. */
function useLastPage(page: ListPage<unknown>, url: ListUrl): boolean {
  const isPastEnd = page.items.length === 0 && (page.page > 1 || !!url.params.get('cursor'));
  const leave = useEffectEvent(() => {
    const last = page.isCountCapped ? 1 : Math.min(lastPageOf(page), page.page - 1);
    url.visit({ page: last > 1 ? last : '' }, { replace: true });
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: the page before may be empty too
  useEffect(() => {
    if (isPastEnd) leave();
  }, [isPastEnd, page.page]);
  return isPastEnd;
}

function isAllowed({ name }: ListAction, row: { id: string; allowed?: Allowed }): boolean {
  return row.allowed?.[name === 'delete' || name === 'restore' ? 'delete' : 'update'] ?? true;
}

function Note({ children }: { children: ReactNode }): ReactNode {
  return <p className="border-b bg-subtle px-4 py-2 text-muted">{children}</p>;
}
