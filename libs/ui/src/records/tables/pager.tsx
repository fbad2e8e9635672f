import type { Paged } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { Button } from '../../components/primitives/button.tsx';
import { useT } from '../../state/translations/use-t.ts';

export function lastPageOf({ totalCount, pageSize }: Paged<unknown>): number {
  return Math.max(1, Math.ceil(totalCount / pageSize));
}

export function Pager({
  rows,
  onPage,
}: {
  rows: Paged<unknown>;
  onPage(page: number): void;
}): ReactNode {
  const t = useT();
  const { page, totalCount } = rows;
  const pages = lastPageOf(rows);
  return (
    <div className="flex min-h-13 flex-wrap items-center gap-2 border-t px-4 py-2 text-muted">
      <p className="flex-1" aria-live="polite">
        {t('core.ui.results', { count: totalCount })}
      </p>
      {(pages > 1 || page > 1) && (
        <>
          <p>{t('core.ui.pageOf', { page, pages })}</p>
          <Button
            icon="previous"
            aria-label={t('core.ui.previousPage')}
            disabled={page <= 1}
            onClick={() => onPage(Math.min(page - 1, pages))}
          />
          <Button
            icon="next"
            aria-label={t('core.ui.nextPage')}
            disabled={page >= pages}
            onClick={() => onPage(page + 1)}
          />
        </>
      )}
    </div>
  );
}
