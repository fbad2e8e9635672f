import type { ReactNode } from 'react';

interface PlainTableProps {
  label: string;
  headings: readonly string[];
  rows: readonly (readonly ReactNode[])[];
}

/** A small table that scrolls sideways on a narrow screen. */
export function PlainTable({ label, headings, rows }: PlainTableProps): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
    <section aria-label={label} tabIndex={0} className="overflow-x-auto rounded-control border">
      <table className="w-full">
        <thead className="bg-subtle text-muted">
          <tr>
            {[...headings.entries()].map(([column, heading]) => (
              <th key={column} className="px-3 py-2 text-start font-medium whitespace-nowrap">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rows.entries()].map(([row, cells]) => (
            <tr key={row} className="border-t">
              {[...cells.entries()].map(([column, cell]) => (
                <td key={column} className="px-3 py-2 align-top">
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
