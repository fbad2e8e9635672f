import type { ListColumn, ListDescription } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { Icon } from '../../components/primitives/icon.tsx';
import { useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';
import { choiceLabel } from './cells.tsx';
import {
  type ColumnFilter,
  filterChanges,
  filteredColumns,
  filtersByTime,
  NO_FILTER,
  readFilter,
  timeZoneOf,
  viewerTimeZone,
  withChanges,
} from './list-query.ts';
import type { ListUrl } from './use-list-url.ts';

interface FilterChipsProps {
  list: ListDescription;
  url: ListUrl;
  onEdit(column: ListColumn): void;
}

/** Names each filter in force, with a button to change it and one to remove it. */
export function FilterChips({ list, url, onEdit }: FilterChipsProps): ReactNode {
  const t = useT();
  const describe = useFilterText(list, url.params);
  const filtered = filteredColumns(list, url.params);
  if (filtered.length === 0) return null;

  const remove = (columns: readonly ListColumn[]) => {
    const changes = Object.assign({}, ...columns.map((each) => filterChanges(each, NO_FILTER)));
    const needsTimeZone = filtersByTime(list, withChanges(url.params, changes));
    url.visit(needsTimeZone ? changes : { ...changes, timeZone: '' });
  };
  return (
    <ul aria-label={t('core.ui.list.filter')} className="flex w-full flex-wrap items-center gap-2">
      {filtered.map((column) => {
        const text = `${column.label}: ${describe(column, readFilter(url.params, column.key))}`;
        return (
          <li
            key={column.key}
            className="flex max-w-full items-center rounded-full bg-primary/10 text-primary"
          >
            <button
              type="button"
              title={text}
              onClick={() => onEdit(column)}
              className="h-7 max-w-md truncate rounded-full ps-3 font-medium"
            >
              {text}
            </button>
            <button
              type="button"
              aria-label={t('core.ui.removeNamed', { name: text })}
              onClick={() => remove([column])}
              className="grid size-7 shrink-0 place-items-center rounded-full hover:bg-primary/15"
            >
              <Icon name="close" className="size-3.5" />
            </button>
          </li>
        );
      })}
      {filtered.length > 1 && (
        <li>
          <button type="button" onClick={() => remove(filtered)} className="link h-7 px-1">
            {t('core.ui.list.clearFilters')}
          </button>
        </li>
      )}
    </ul>
  );
}

function useFilterText(
  list: ListDescription,
  params: URLSearchParams,
): (column: ListColumn, filter: ColumnFilter) => string {
  const t = useT();
  const format = useFormat();
  const timeZone = timeZoneOf(list, params);

  const valueText = (column: ListColumn, value: string) => {
    switch (column.type) {
      case 'number':
        return format.number(value);
      case 'boolean':
        return t(value === 'true' ? 'core.ui.yes' : 'core.ui.no');
      case 'date':
      case 'timestamp':
        return format.dateTime(value);
      case 'reference':
      case 'references':
        return list.labels[value] ?? t('core.ui.noAccess');
      default:
        return choiceLabel(column, value);
    }
  };
  const rangeText = (column: ListColumn, { gte, lte }: ColumnFilter) => {
    if (gte && lte)
      return [...new Set([gte, lte])].map((value) => valueText(column, value)).join(' – ');
    if (gte) return t('core.ui.list.fromValue', { value: valueText(column, gte) });
    return lte && t('core.ui.list.toValue', { value: valueText(column, lte) });
  };
  return (column, filter) => {
    const { values, empty } = filter;
    const text = [
      ...values.map((value) => valueText(column, value)),
      rangeText(column, filter),
      empty && t(empty === 'true' ? 'core.ui.list.empty' : 'core.ui.list.notEmpty'),
    ]
      .filter(Boolean)
      .join(', ');
    const isForeignTime = column.type === 'timestamp' && !empty && timeZone !== viewerTimeZone();
    return isForeignTime ? `${text} (${timeZone})` : text;
  };
}
