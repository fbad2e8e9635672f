import { type ReactNode, useId } from 'react';
import type { Action } from '../../components/actions/action.tsx';
import { ActionMenu } from '../../components/actions/action-menu.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { classes } from '../../components/primitives/classes.ts';
import { Link } from '../../components/primitives/link.tsx';
import { useT } from '../../state/translations/use-t.ts';
import { type Column, useCellContent } from './column.ts';
import { Heading } from './heading.tsx';
import { ScrollArea } from './scroll-area.tsx';

export const PANEL_CLASSES = 'min-w-0 overflow-clip rounded-panel border bg-surface shadow-xs';

/** Text of more characters gives way when the table is short of room. */
const LONG_TEXT = 20;

export interface RowSelection<Row> {
  has(row: Row): boolean;
  set(rows: readonly Row[], isSelected: boolean): void;
}

interface RowGridProps<Row> {
  rows: readonly Row[];
  columns: readonly Column<Row>[];
  sort: string;
  onSort(sort: string): void;
  isLoading: boolean;
  rowHref?(row: Row): string | false;
  rowActions?(row: Row): readonly Action[];
  /** Gives each row a checkbox. */
  selection?: RowSelection<Row>;
}

/** The headings and rows of `DataTable` and `ListTable`. */
export function RowGrid<Row extends object>(props: RowGridProps<Row>): ReactNode {
  const { rows, columns, sort, onSort, isLoading, rowActions, selection } = props;
  const t = useT();
  const hasMenu = rows.some((row) => rowActions?.(row).some(({ hidden }) => !hidden));
  const selectedCount = rows.filter((row) => selection?.has(row)).length;
  const selectPage = selection && (
    <Checkbox
      label={t('core.ui.list.selectPage')}
      isChecked={selectedCount === rows.length}
      isMixed={selectedCount > 0 && selectedCount < rows.length}
      onChange={(isChecked) => selection.set(rows, isChecked)}
    />
  );
  return (
    <ScrollArea hasStickyEnd={hasMenu} isDimmed={isLoading}>
      <table className="w-full border-separate border-spacing-0">
        <thead>
          <tr>
            {columns.map((column, index) => (
              <Heading
                key={column.key}
                column={column}
                sort={sort}
                onSort={onSort}
                control={index === 0 && selectPage}
              />
            ))}
            {hasMenu && (
              <th className="sticky end-0 w-12 min-w-12 bg-surface">
                <span className="sr-only">{t('core.ui.actions')}</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <GridRow
              key={'id' in row ? String(row.id) : index}
              {...props}
              row={row}
              hasMenu={hasMenu}
            />
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}

function GridRow<Row>(props: RowGridProps<Row> & { row: Row; hasMenu: boolean }): ReactNode {
  const { row, columns, rowHref, rowActions, selection, hasMenu } = props;
  const t = useT();
  const nameId = useId();
  const href = rowHref?.(row);
  const contentOf = useCellContent(row);
  const isSelected = !!selection?.has(row);
  return (
    // Opaque colours, because the other cells scroll beneath the menu's.
    <tr
      className={
        isSelected
          ? 'bg-[color-mix(in_srgb,var(--primary)_6%,var(--surface))]'
          : 'bg-surface hover:bg-[color-mix(in_srgb,var(--subtle),var(--surface))]'
      }
    >
      {columns.map((column, index) => {
        const text = column.format ? '' : textOf(row[column.key]);
        const isLong = text.length > LONG_TEXT;
        return (
          <td key={column.key} className="h-12 border-t px-3 sm:first:ps-4 sm:last:pe-4">
            <div className="flex items-center">
              {selection && index === 0 && (
                <Checkbox
                  label={t('core.ui.list.selectRow')}
                  describedBy={nameId}
                  isChecked={isSelected}
                  onChange={(isChecked) => selection.set([row], isChecked)}
                />
              )}
              <div
                id={index === 0 ? nameId : undefined}
                title={isLong && !column.render ? text : undefined}
                className={classes(
                  // The padding leaves room for the focus ring of a link.
                  '-m-1 px-1',
                  isLong
                    ? 'my-0 line-clamp-1 max-w-md min-w-36 leading-7 break-all'
                    : 'max-w-44 truncate py-1 sm:max-w-sm',
                  column.format === 'number' && 'ms-auto tabular-nums',
                )}
              >
                {href && index === 0 ? (
                  <Link href={href} className="font-medium hover:underline">
                    {contentOf(column) || t('core.ui.open')}
                  </Link>
                ) : (
                  contentOf(column)
                )}
              </div>
            </div>
          </td>
        );
      })}
      {hasMenu && (
        <td className="sticky end-0 border-t bg-inherit px-1.5">
          <ActionMenu actions={rowActions?.(row) ?? []}>
            <Button variant="ghost" icon="more" aria-label={t('core.ui.actions')} />
          </ActionMenu>
        </td>
      )}
    </tr>
  );
}

/** The text in a value, or in the labels of related records. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  if (typeof value === 'string') return value;
  return value && typeof value === 'object' && 'label' in value ? textOf(value.label) : '';
}

interface CheckboxProps {
  label: string;
  describedBy?: string;
  isChecked: boolean;
  isMixed?: boolean;
  onChange(isChecked: boolean): void;
}

function Checkbox({ label, describedBy, isChecked, isMixed, onChange }: CheckboxProps): ReactNode {
  return (
    <label className="-ms-2 me-1.5 grid size-8 shrink-0 cursor-pointer place-items-center">
      <input
        ref={(input) => {
          if (input) input.indeterminate = !!isMixed;
        }}
        type="checkbox"
        aria-label={label}
        aria-describedby={describedBy}
        checked={isChecked}
        onChange={({ target }) => onChange(target.checked)}
        className="size-4 scroll-my-24 cursor-pointer accent-primary"
      />
    </label>
  );
}
