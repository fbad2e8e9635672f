import type { Reference } from '@mortise/core/contracts';
import { useEffect, useState } from 'react';
import { withQuery } from '../../state/urls/with-query.ts';

const PAGE_SIZE = 20;
const TYPING_PAUSE_MS = 200;

interface ChoicePage {
  readonly items: Reference[];
  readonly nextCursor: string | null;
}

interface LoadedChoices extends ChoicePage {
  /** What these choices answer. */
  readonly key: string;
  readonly status: 'loading' | 'ready' | 'failed';
}

export interface Choices extends LoadedChoices {
  readonly search: string;
  /** Fetches the next page, or the one that failed. */
  loadMore(): void;
}

/** Pages through a picker's source while its list is open. Each search and opening starts over. */
export function useChoices(source: string, search: string, isOpen: boolean): Choices {
  const key = JSON.stringify([source, search, isOpen]);
  const empty: LoadedChoices = { key, items: [], nextCursor: '', status: 'loading' };
  const [loaded, setLoaded] = useState(empty);
  if (loaded.key !== key) setLoaded(empty);
  const choices = loaded.key === key ? loaded : empty;
  const { status, nextCursor: cursor } = choices;

  useEffect(() => {
    if (!isOpen || status !== 'loading' || cursor === null) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const update = (change: (old: LoadedChoices) => LoadedChoices) => {
      if (!signal.aborted) setLoaded((old) => (old.key === key ? change(old) : old));
    };
    const load = () =>
      fetchPage(withQuery(source, { search, cursor, pageSize: PAGE_SIZE }), signal).then(
        (page) => update((old) => withPage(old, page)),
        () => update((old) => ({ ...old, status: 'failed' })),
      );
    const timer = setTimeout(load, search && !cursor ? TYPING_PAUSE_MS : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, source, search, isOpen, status, cursor]);

  const loadMore = () => {
    if (status !== 'loading' && cursor !== null)
      setLoaded((old) => (old === choices ? { ...old, status: 'loading' } : old));
  };
  return { ...choices, search, loadMore };
}

async function fetchPage(url: string, signal: AbortSignal): Promise<ChoicePage> {
  const response = await fetch(url, { signal, headers: { Accept: 'application/json' } });
  if (!response.ok) throw new Error(`${url} responded with ${response.status}.`);
  const { items, nextCursor } = await response.json();
  return { items: [...items], nextCursor: nextCursor || null };
}

function withPage(old: LoadedChoices, { items, nextCursor }: ChoicePage): LoadedChoices {
  // A record that was renamed between two pages can be on both.
  const byId = new Map([...old.items, ...items].map((item) => [item.id, item]));
  return { key: old.key, items: [...byId.values()], nextCursor, status: 'ready' };
}
