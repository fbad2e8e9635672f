import type { Allowed } from '@mortise/core/contracts';
import { type ReactNode, useId } from 'react';
import { perform } from '../../components/actions/action.tsx';
import { Card } from '../../components/display/card.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { classes } from '../../components/primitives/classes.ts';
import { useT } from '../../state/translations/use-t.ts';
import { type Column, useCellContent } from '../tables/column.ts';
import { RowForm, useRowEditing } from './row-form.tsx';

interface Child {
  /** The last part of the path of the row's actions. */
  readonly id: string;
  /** What the user may do with the row. Default: everything. */
  readonly allowed?: Allowed;
}

interface ChildTableProps<Row> {
  /** The heading, such as "Comments". */
  label: string;
  /** All the rows, without paging. A row's `version` gives its form optimistic locking. */
  rows: readonly Row[];
  /** The columns, in reading order. They cannot be sorted. */
  columns: readonly Omit<Column<NoInfer<Row>>, 'sortable'>[];
  /**
   * The path of the child's actions: `POST <action>`, `PUT <action>/:id` and `DELETE <action>/:id`.
   * They have to lead back to this page.
   */
  action: string;
  /** The values that a new row starts with, including the parent's id. */
  blank: object;
  /** The text of the button that adds a row. Default: "Add", translated. */
  addLabel?: string;
  /** The message for when there are no rows. Default: "There is nothing here yet.", translated. */
  empty?: string;
  /** Offers to add rows. Default: true. */
  canAdd?: boolean;
  /** Offers to edit the rows whose `allowed` does not forbid it. Default: true. */
  canEdit?: boolean;
  /** Offers to delete the rows whose `allowed` does not forbid it. Default: true. */
  canDelete?: boolean;
  /** The fields of a row's form, or a function of the row, which is undefined for a new one. */
  children: ReactNode | ((row: NoInfer<Row> | undefined) => ReactNode);
}

/**
 * A card with a record's children, which the user adds, edits and deletes in place. Each row is
 * saved by itself, so the table cannot be inside a `Form`. On a narrow screen, cells are stacked.
 *
 * @example
 * ```tsx
 * import { ChildTable, TextAreaField } from '@mortise/ui';
 *
 * export function Comments({ id, rows }: { id: string; rows: { id: string; text: string }[] }) {
 *   return (
 *     <ChildTable
 *       label="Comments"
 *       rows={rows}
 *       columns={[{ key: 'text', label: 'Text' }]}
 *       action="/tickets/comments"
 *       blank={{ ticketId: id, text: '' }}
 *     >
 *       <TextAreaField name="text" label="Text" />
 *     </ChildTable>
 *   );
 * }
 * ```
 */
export function ChildTable<Row extends Child>(props: ChildTableProps<Row>): ReactNode {
  const { label, rows, columns, action, blank, canAdd = true } = props;
  const t = useT();
  const adding = useRowEditing();
  const addLabel = props.addLabel ?? t('core.ui.add');
  return (
    <Card title={label}>
      {rows.length === 0 ? (
        <p className="text-muted">{props.empty ?? t('core.ui.noRows')}</p>
      ) : (
        <table aria-label={label} className="w-full max-sm:block">
          <thead className="max-sm:hidden">
            <tr>
              {columns.map(({ key, label: heading, format }) => (
                <th
                  key={key}
                  scope="col"
                  className={classes(
                    'pe-4 pb-2 font-medium text-muted',
                    format === 'number' ? 'text-end' : 'text-start',
                  )}
                >
                  {heading}
                </th>
              ))}
              <th scope="col" className="w-36">
                <span className="sr-only">{t('core.ui.actions')}</span>
              </th>
            </tr>
          </thead>
          <tbody className="max-sm:block">
            {rows.map((row) => (
              <ChildRow key={row.id} {...props} row={row} />
            ))}
          </tbody>
        </table>
      )}
      {adding.isOpen && (
        <RowForm label={addLabel} action={action} initial={blank} onClose={adding.close}>
          {fieldsOf(props, undefined)}
        </RowForm>
      )}
      {canAdd && !adding.isOpen && (
        <Button ref={adding.opener} icon="plus" onClick={adding.open} className="self-start">
          {addLabel}
        </Button>
      )}
    </Card>
  );
}

function fieldsOf<Row>({ children }: ChildTableProps<Row>, row: Row | undefined): ReactNode {
  return typeof children === 'function' ? children(row) : children;
}

function ChildRow<Row extends Child>(props: ChildTableProps<Row> & { row: Row }): ReactNode {
  const { row, columns, action, canEdit = true, canDelete = true } = props;
  const t = useT();
  const firstCellId = useId();
  const contentOf = useCellContent(row);
  const editing = useRowEditing();
  const href = action.replace(/\/?(\?|$)/, `/${encodeURIComponent(row.id)}$1`);
  const remove = () =>
    perform({
      label: t('core.ui.delete'),
      method: 'delete',
      href,
      confirm: t('core.ui.deleteRow'),
    });

  if (editing.isOpen)
    return (
      <tr className="border-t max-sm:block">
        <td colSpan={columns.length + 1} className="py-3 max-sm:block">
          <RowForm
            label={t('core.ui.edit')}
            method="put"
            action={href}
            initial={row}
            readOnly={row.allowed?.readOnly}
            onClose={editing.close}
          >
            {fieldsOf<Row>(props, row)}
          </RowForm>
        </td>
      </tr>
    );
  return (
    <tr className="border-t align-baseline max-sm:block max-sm:py-2">
      {columns.map((column, index) => (
        <td
          key={column.key}
          id={index === 0 ? firstCellId : undefined}
          className={classes(
            'py-1 whitespace-pre-line max-sm:flex max-sm:gap-3 sm:py-3 sm:pe-4',
            column.format === 'number' && 'tabular-nums sm:text-end',
            !column.format && 'wrap-anywhere sm:min-w-24',
          )}
        >
          <span className="w-1/3 shrink-0 text-muted sm:hidden">{column.label}</span>
          <div className="min-w-0">{contentOf(column)}</div>
        </td>
      ))}
      <td className="text-end whitespace-nowrap max-sm:block">
        {canEdit && row.allowed?.update !== false && (
          <Button
            ref={editing.opener}
            variant="ghost"
            aria-describedby={firstCellId}
            onClick={editing.open}
          >
            {t('core.ui.edit')}
          </Button>
        )}
        {canDelete && row.allowed?.delete !== false && (
          <Button variant="ghost" aria-describedby={firstCellId} onClick={remove}>
            <span className="text-danger">{t('core.ui.delete')}</span>
          </Button>
        )}
      </td>
    </tr>
  );
}
