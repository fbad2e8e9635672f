import type { ListDescription, Paged } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { Button } from '../../components/primitives/button.tsx';
import { useT } from '../../state/translations/use-t.ts';
import type { Selection } from './use-selection.ts';

type ListAction = ListDescription['actions'][number];

interface SelectionBarProps<Row> {
  selection: Selection<Row>;
  page: Paged<Row>;
  /** The number of rows that match, as it is shown. */
  total: string;
  actions: readonly ListAction[];
  onAction(action: ListAction): void;
}

/** Stays at the bottom of the screen, so that it moves no row when the first is ticked. */
export function SelectionBar<Row>(props: SelectionBarProps<Row>): ReactNode {
  const { selection, page, total, actions, onAction } = props;
  const t = useT();
  const { isAll, rows } = selection;
  if (!isAll && rows.length === 0) return null;
  return (
    <div className="sticky bottom-0 z-10 flex flex-wrap items-center gap-x-3 gap-y-2 border-t bg-subtle px-2 py-2">
      <Button
        variant="ghost"
        icon="close"
        aria-label={t('core.ui.list.clearSelection')}
        onClick={selection.clear}
        className="-me-2"
      />
      <p role="status" className="font-medium">
        {isAll
          ? t('core.ui.list.allSelected', { total })
          : t('core.ui.list.selected', { count: rows.length })}
      </p>
      {!isAll && rows.length < page.totalCount && (
        <button type="button" onClick={selection.selectAll} className="link py-1">
          {t('core.ui.list.selectAll', { total })}
        </button>
      )}
      <div className="ms-auto flex flex-wrap gap-2 px-1">
        {actions.map((action) => (
          <Button key={action.name} onClick={() => onAction(action)}>
            <span className={action.name === 'delete' ? 'text-danger' : undefined}>
              {action.label}
            </span>
          </Button>
        ))}
      </div>
    </div>
  );
}
