import type { Paged } from '@mortise/core/contracts';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { Button } from '../controls/button.tsx';
import { INPUT_LOOK } from '../controls/input-look.ts';
import { useT } from '../translations/use-t.ts';

const TYPING_PAUSE_MS = 300;

export function SearchBox({
  value,
  onSearch,
}: {
  value: string;
  onSearch(text: string): void;
}): ReactNode {
  const t = useT();
  const [text, setText] = useState(value);
  const sent = useRef(value);
  const search = useEffectEvent(onSearch);

  // The address changed by other means, such as Back.
  useEffect(() => {
    if (value !== sent.current) setText(value);
    sent.current = value;
  }, [value]);

  useEffect(() => {
    if (text.trim() === sent.current) return;
    const timer = setTimeout(() => {
      sent.current = text.trim();
      search(sent.current);
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);

  return (
    <input
      type="search"
      maxLength={200}
      aria-label={t('core.ui.search')}
      placeholder={t('core.ui.search')}
      value={text}
      onChange={({ target }) => setText(target.value)}
      className={`${INPUT_LOOK} sm:max-w-xs`}
    />
  );
}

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
