import type { ListColumn, ListDescription } from '@mortise/core/contracts';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { ActionMenu } from '../../components/actions/action-menu.tsx';
import { Skeleton } from '../../components/display/progress.tsx';
import { SearchBox } from '../../components/inputs/search-box.tsx';
import { Dialog } from '../../components/overlays/dialog.tsx';
import { Button, type ButtonProps } from '../../components/primitives/button.tsx';
import { Slot, useHasSlot } from '../../components/slots/slot.tsx';
import { reloadOnFailure } from '../../state/loading/reload-once.ts';
import { useT } from '../../state/translations/use-t.ts';
import { ColumnMenu } from './column-menu.tsx';
import { FilterChips } from './filter-chips.tsx';
import { viewQuery } from './list-query.ts';
import type { ListUrl } from './use-list-url.ts';

const FilterDialog = lazy(() => reloadOnFailure(import('./filter-dialog.tsx')));

interface ToolbarProps {
  list: ListDescription;
  url: ListUrl;
  /** The query string that chooses the page's rows from the API. */
  query: string;
  /** The keys of the columns that are shown. */
  columns: readonly string[];
  /** The page's own controls. */
  children?: ReactNode;
}

/** Other modules' tools wait behind buttons, so that a first load fetches none of their code. */
export function Toolbar({ list, url, query, columns, children }: ToolbarProps): ReactNode {
  const t = useT();
  const hasViews = useHasSlot('list.views');
  const hasTools = useHasSlot('list.tools');
  const [edited, setEdited] = useState<ListColumn>();
  const [areViewsOpen, setViewsOpen] = useState(false);
  const [areToolsOpen, setToolsOpen] = useState(false);
  const isBin = url.params.has('deleted');
  const closeViews = () => setViewsOpen(false);
  const filters = list.columns
    .filter(({ operators }) => operators.length > 0)
    .map((column) => ({ label: column.label, onSelect: () => setEdited(column) }));
  return (
    <div className="flex flex-wrap items-center gap-2 border-b p-3">
      {list.isSearchable && (
        <SearchBox
          value={url.params.get('search') ?? ''}
          onSearch={(search) => url.visit({ search }, { replace: true })}
        />
      )}
      <ActionMenu actions={filters}>
        <Button icon="filter">{t('core.ui.list.filter')}</Button>
      </ActionMenu>
      {children}
      <div className="ms-auto flex flex-wrap gap-1">
        {hasViews && (
          <Tool
            icon="bookmark"
            label={t('core.ui.list.views')}
            onClick={() => setViewsOpen(true)}
          />
        )}
        <ColumnMenu
          columns={list.columns}
          shown={columns}
          onChange={(keys) => url.rewrite({ columns: keys })}
        >
          <Tool icon="columns" label={t('core.ui.list.columns')} />
        </ColumnMenu>
        {list.hasBin && (
          <Tool
            icon="trash"
            label={t('core.ui.list.bin')}
            aria-pressed={isBin}
            onClick={() => url.visit({ deleted: isBin ? '' : 'only' })}
          />
        )}
        {hasTools && (
          <Tool
            icon="more"
            label={t('core.ui.list.more')}
            aria-expanded={areToolsOpen}
            onClick={() => setToolsOpen(!areToolsOpen)}
          />
        )}
      </div>
      {areToolsOpen && (
        <div className="flex w-full flex-wrap justify-end gap-2">
          <Slot
            name="list.tools"
            props={{ list, query, columns }}
            loading={<Skeleton className="h-9 w-24" />}
          />
        </div>
      )}
      <FilterChips list={list} url={url} onEdit={setEdited} />
      {edited && (
        <Suspense>
          <FilterDialog
            list={list}
            column={edited}
            url={url}
            onClose={() => setEdited(undefined)}
          />
        </Suspense>
      )}
      <Dialog open={areViewsOpen} onClose={closeViews} title={t('core.ui.list.views')}>
        <Slot
          name="list.views"
          props={{ list, query: String(viewQuery(url.params)), onClose: closeViews }}
        />
      </Dialog>
    </div>
  );
}

/** A button that shows only its icon on a phone. */
function Tool({ label, ...props }: ButtonProps & { label: string }): ReactNode {
  return (
    <Button
      variant="ghost"
      className="px-2.5! aria-expanded:bg-subtle aria-pressed:bg-primary/10 aria-pressed:text-primary"
      {...props}
    >
      <span className="max-md:sr-only">{label}</span>
    </Button>
  );
}
