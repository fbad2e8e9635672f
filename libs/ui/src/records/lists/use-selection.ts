import { useState } from 'react';
import type { RowSelection } from '../tables/row-grid.tsx';

export interface Selection<Row> extends RowSelection<Row> {
  /** The rows that were ticked, on any page. */
  readonly rows: readonly Row[];
  /** Whether it stands for all rows that match, instead. */
  readonly isAll: boolean;
  selectAll(): void;
  clear(): void;
}

/**
 * Holds the selected rows from page to page. It is emptied when `query` changes, so that an action
 * never reaches rows that a filter has since hidden.
 */
export function useSelection<Row extends { id: string }>(
  query: string,
  pageRows: readonly Row[],
): Selection<Row> {
  const none = { query, rows: [] as readonly Row[], isAll: false };
  const [stored, setStored] = useState(none);
  if (stored.query !== query) setStored(none);
  const { rows, isAll } = stored;
  return {
    rows,
    isAll,
    has: (row) => isAll || rows.some(({ id }) => id === row.id),
    set: (changed, isSelected) => {
      const others = (isAll ? pageRows : rows).filter(
        (row) => !changed.some(({ id }) => id === row.id),
      );
      setStored({ ...none, rows: isSelected ? [...others, ...changed] : others });
    },
    selectAll: () => setStored({ ...none, isAll: true }),
    clear: () => setStored(none),
  };
}
