import type { Cell } from '../files/cell.ts';
import type { MappedColumn } from '../import/plan.ts';
import type { DateReader } from '../values/dates.ts';
import { type DecimalMark, readNumber } from '../values/numbers.ts';

const NUMERIC_DAY = /^\d{1,2}([-/.]) ?\d{1,2}\1 ?(\d{4}|\d\d)\b/;

/**
 * Rewrites a cell that only its column's format made clear, such as `2,500` or `03/04/27`. In a
 * file of fewer rows, the other values might suggest another format.
 */
export function unambiguous(cell: Cell, { field, format }: MappedColumn, dates: DateReader): Cell {
  if (typeof cell !== 'string') return cell;
  const { decimal, dateOrder = 'day-first', century = '2000' } = format;
  if (/^(integer|bigint|decimal)$/.test(field.kind))
    return decimal ? unambiguousNumber(cell, decimal) : cell;
  if (field.kind !== 'date' && field.kind !== 'timestamp') return cell;
  return cell.trim().replace(NUMERIC_DAY, (day) => {
    const moment = dates.read(day, { order: dateOrder, century });
    return moment ? new Date(moment.wallTime).toISOString().slice(0, 10) : day;
  });
}

function unambiguousNumber(text: string, mark: DecimalMark): string {
  const meant = readNumber(text, mark);
  const other = readNumber(text, mark === 'point' ? 'comma' : 'point');
  if (meant === undefined || other === undefined || meant === other) return text;
  // Three decimals would look like a group of thousands.
  const padded = meant.replace(/\.\d{3}$/, '$&0');
  return mark === 'point' ? padded : padded.replace('.', ',');
}
