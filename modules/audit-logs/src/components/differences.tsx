import { useFormat, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { EntryRow } from '../entry-reader.ts';
import { SYSTEM_ACCESS } from '../system-access.ts';

type Entry = Pick<EntryRow, 'action' | 'before' | 'after' | 'labels' | 'fields'>;

/** Each field of an entry, with its old and its new value. */
export function Differences({ entry }: { entry: Entry }): ReactNode {
  const { action, before, after, fields = {} } = entry;
  const t = useT();
  const textOf = useValueText(entry);
  const headingOf = (field: string) =>
    action === SYSTEM_ACCESS ? t('audit-logs.reason') : (fields[field]?.label ?? field);
  // The list's order comes first, since the database stores the fields in none.
  const shown = Object.keys({ ...fields, ...before, ...after }).filter(
    (field) => !isEmpty(before?.[field]) || !isEmpty(after?.[field]),
  );
  return (
    <ul className="whitespace-normal wrap-anywhere">
      {shown.map((field) => (
        <li key={field}>
          <span className="text-muted">{headingOf(field)}:</span>{' '}
          {before && <del className="text-muted">{textOf(field, before[field])}</del>}
          {before && after && ' → '}
          {after && <ins className="no-underline">{textOf(field, after[field])}</ins>}
        </li>
      ))}
    </ul>
  );
}

function useValueText({
  labels = {},
  fields = {},
}: Entry): (field: string, value: unknown) => string {
  const t = useT();
  const format = useFormat();
  const isReference = (value: unknown) => typeof value === 'string' && Object.hasOwn(labels, value);
  return (field, value) => {
    if (isEmpty(value)) return '–';
    if (typeof value === 'boolean') return t(value ? 'core.ui.yes' : 'core.ui.no');
    const ids = [value].flat();
    if (/Ids?$/.test(field) && ids.every(isReference))
      return ids.map((id) => labels[id as string] ?? t('audit-logs.unknownRecord')).join(', ');

    const text = typeof value === 'string' ? value : JSON.stringify(value);
    const { type, choices = {} } = fields[field] ?? {};
    // An old entry may hold a value from before its column changed its type.
    const isTime = !Number.isNaN(Date.parse(text));
    if (type === 'date' && isTime) return format.date(text);
    if (type === 'timestamp' && isTime) return format.dateTime(text);
    if (type === 'number' && /^-?[\d.]+$/.test(text)) return format.number(text);
    return Object.hasOwn(choices, text) ? (choices[text] as string) : text;
  };
}

function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || (Array.isArray(value) && value.length === 0);
}
