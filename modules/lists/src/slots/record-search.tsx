import { useT } from '@mortise/ui';
import { type ReactNode, useEffect, useState } from 'react';
import { request } from '../components/request.ts';
import type { SearchResults } from '../schemas.ts';

const TYPING_PAUSE_MS = 200;

interface RecordSearchProps {
  search: string;
  /** Hands the palette its links, or undefined while they are being looked for. */
  onResults(source: string, links?: { href: string; label: string; group: string }[]): void;
}

export default function RecordSearch({ search, onResults }: RecordSearchProps): ReactNode {
  const t = useT();
  const [status, setStatus] = useState('');

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const find = async () => {
      const path = `/api/lists/search?${new URLSearchParams({ search })}`;
      const results = await request<SearchResults>('get', path, { signal }).catch(() => undefined);
      if (signal.aborted) return;
      const { items = [], incomplete = [] } = results ?? {};
      onResults(
        'lists',
        items.map(({ href, label, title }) => ({ href, label, group: title })),
      );
      const lists = incomplete.join(', ');
      setStatus(
        results ? lists && t('lists.search.incomplete', { lists }) : t('lists.search.failed'),
      );
    };
    setStatus(t('lists.search.searching'));
    onResults('lists', undefined);
    const timer = setTimeout(find, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
      onResults('lists', []);
    };
  }, [search, onResults, t]);

  return (
    <p aria-live="polite" className="px-2.5 text-muted empty:sr-only">
      {status}
    </p>
  );
}
