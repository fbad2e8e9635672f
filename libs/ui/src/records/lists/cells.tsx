import type { ListColumn, Reference } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { Badge } from '../../components/display/badge.tsx';
import { RecordLabel } from '../details/record-label.tsx';
import type { Column } from '../tables/column.ts';

const FORMATS: Partial<Record<ListColumn['type'], Column<unknown>['format']>> = {
  number: 'number',
  date: 'date',
  timestamp: 'dateTime',
};

/**
 * Describes how a list's column is shown. A cell that `isInLink` has no links of its own, because
 * links cannot be nested.
 */
export function toColumn<Row>(
  column: ListColumn,
  custom: ((row: Row) => ReactNode) | undefined,
  isInLink: (row: Row) => boolean,
): Column<Row> {
  const { type, label, isSortable, entity } = column;
  const key = column.key as keyof Row & string;
  const records = (row: Row) => (
    <RecordLabel
      value={row[key] as Reference | Reference[] | null}
      entity={isInLink(row) ? undefined : entity}
    />
  );
  const byType: Partial<Record<ListColumn['type'], (row: Row) => ReactNode>> = {
    enum: (row) => !!row[key] && <Badge>{choiceLabel(column, String(row[key]))}</Badge>,
    json: (row) => row[key] !== null && <code className="text-xs">{JSON.stringify(row[key])}</code>,
    sequence: (row) => row[key] !== null && `#${row[key]}`,
    reference: records,
    references: records,
  };
  return {
    key,
    label,
    sortable: isSortable,
    format: FORMATS[type],
    render: custom ?? byType[type],
  };
}

export function choiceLabel({ choices }: ListColumn, value: string): string {
  return choices?.find((choice) => choice.value === value)?.label ?? value;
}
