import type { Paged } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { Button } from '../../components/primitives/button.tsx';
import { useT } from '../../state/translations/use-t.ts';

export function lastPageOf({ totalCount, pageSize }: Paged<unknown>): number {
  return Math.max(1, Math.ceil(totalCount / pageSize));
}

interface PagerProps {
  rows: Paged<unknown>;
  /** Gets the cursor of that page too, if the rows came with cursors. */
  onPage(page: number, cursor?: string | null): void;
}

export function Pager({ rows, onPage }: PagerProps): ReactNode {
  const t = useT();
  const { page, totalCount, isCountCapped, nextCursor, previousCursor } = rows;
  const hasNext = nextCursor === undefined ? page < lastPageOf(rows) : nextCursor !== null;
  // Rows may have come or gone since the first page, from which a cursor's page number counts.
  const pages = Math.max(lastPageOf(rows), hasNext ? page + 1 : page);
  const hasPrevious = page > 1 || !!previousCursor;
  return (
    <div className="flex min-h-13 flex-wrap items-center gap-2 border-t px-4 py-2 text-muted">
      <p className="flex-1" aria-live="polite">
        {t(isCountCapped ? 'core.ui.list.resultsAtLeast' : 'core.ui.results', {
          count: totalCount,
        })}
      </p>
      {(hasNext || hasPrevious) && (
        <>
          <p>{t(isCountCapped ? 'core.ui.list.page' : 'core.ui.pageOf', { page, pages })}</p>
          <Button
            icon="previous"
            aria-label={t('core.ui.previousPage')}
            disabled={!hasPrevious}
            onClick={() => onPage(Math.max(1, page - 1), previousCursor)}
          />
          <Button
            icon="next"
            aria-label={t('core.ui.nextPage')}
            disabled={!hasNext}
            onClick={() => onPage(page + 1, nextCursor)}
          />
        </>
      )}
    </div>
  );
}
