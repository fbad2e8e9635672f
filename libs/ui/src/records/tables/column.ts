import type { ReactNode } from 'react';
import { type Format, useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';

/** Describes one column of a `DataTable`. */
export interface Column<Row> {
  /** The property of the row to show. Each column needs a different one. */
  key: keyof Row & string;
  /** The column's heading. */
  label: string;
  /**
   * Lets the user sort by this column. The server has to allow sorting by `key`. Default: false.
   */
  sortable?: boolean;
  /**
   * Formats the value with this function of `useFormat`. Numbers are aligned to the end. Default:
   * plain text, and Yes or No for a boolean.
   */
  format?: keyof Format;
  /** Renders the cell's content instead of the formatted value. */
  render?(row: Row): ReactNode;
}

/** Returns the function that gives a cell its content. */
export function useCellContent<Row>(row: Row): (column: Column<Row>) => ReactNode {
  const t = useT();
  const formats = useFormat();
  return ({ key, format, render }) => {
    const value = row[key];
    if (render) return render(row);
    if (typeof value === 'boolean') return t(value ? 'core.ui.yes' : 'core.ui.no');
    return format ? formats[format](value as string) : String(value ?? '');
  };
}
