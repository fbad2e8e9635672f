import type { List } from '@mortise/core';
import type { ListDescription } from '@mortise/core/contracts';
import { coerce, parseQuery } from '@mortise/core/tooling';

/** These belong to a visit, and not to a view. */
const NOT_SAVED = ['page', 'cursor', 'bulk', '_tenant'];

interface UsableQuery {
  readonly query: string;
  /** The names of the parameters that were left out or cut down. */
  readonly refused: readonly string[];
}

/**
 * Cuts a query string down to what the list takes from this caller today. Since it was saved, a
 * column may have gone, changed its type, or been hidden by a policy.
 */
export function usableQuery(list: List, description: ListDescription, text: string): UsableQuery {
  const given = new URLSearchParams(text);
  const usable = new URLSearchParams();
  const refused: string[] = [];
  const isShown = (key: string) => description.columns.some((column) => column.key === key);
  const isHidden = (key?: string) => list.columns.some((each) => each.key === key && !isShown(key));

  const accepts = (name: string, values: readonly string[]) => {
    if (name === 'deleted' && !description.hasBin) return false;
    const key = name === 'sort' ? values[0]?.replace(/^-/, '') : /^filter\[(\w+)/.exec(name)?.[1];
    if (isHidden(key)) return false;
    const alone = new URLSearchParams(values.map((value) => [name, value]));
    return list.pageQuery.safeParse(coerce(list.pageQuery, parseQuery(String(alone)))).success;
  };

  for (const name of new Set(given.keys())) {
    if (NOT_SAVED.includes(name)) continue;
    const values = given.getAll(name);
    if (name === 'columns') {
      const keys = values.flatMap((value) => value.split(','));
      if (!keys.every(isShown)) refused.push(name);
      if (keys.some(isShown)) usable.set(name, keys.filter(isShown).join(','));
    } else if (accepts(name, values)) {
      for (const value of values) usable.append(name, value);
    } else {
      refused.push(name);
    }
  }
  return { query: String(usable), refused };
}
