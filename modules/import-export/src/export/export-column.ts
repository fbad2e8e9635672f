import type { ListDescription, Reference } from '@mortise/core/contracts';
import type { Cell, FileFormat } from '../files/cell.ts';
import { fitsSerial } from '../files/serial-days.ts';
import type { OutputColumn } from '../files/write-file.ts';
import { Clock } from '../values/clock.ts';
import { joinLabels } from '../values/label-list.ts';

export type Column = Pick<
  ListDescription['columns'][number],
  'key' | 'label' | 'type' | 'choices' | 'scale'
>;

export interface ExportColumn extends OutputColumn {
  /** The cell for a value that is not null. */
  cellOf(value: unknown): Cell;
}

/** A spreadsheet keeps no more digits of a number. */
const MAX_DIGITS = 15;

/** Writes each value so that an import reads the same back, without a question. */
export function exportColumn(column: Column, format: FileFormat, timeZone: string): ExportColumn {
  const { label: heading, type, choices = [], scale = 0 } = column;
  const text = <Value>(cellOf: (value: Value) => string): ExportColumn => ({
    heading,
    format: '@',
    cellOf: (value) => cellOf(value as Value),
  });
  switch (type) {
    case 'number':
    case 'sequence':
      return {
        heading,
        format: scale > 0 ? `0.${'0'.repeat(Math.min(scale, 30))}` : '0',
        cellOf: (value) => numberCell(String(value), format),
      };
    case 'date':
      return { heading, format: 'yyyy-mm-dd', cellOf: (value) => dayCell(String(value)) };
    case 'timestamp': {
      const clock = new Clock(timeZone);
      return {
        heading: format === 'xlsx' ? `${heading} (${zoneName(timeZone)})` : heading,
        format: 'yyyy-mm-dd hh:mm:ss',
        cellOf: (value) => timeCell((value as Date).getTime(), clock, format),
      };
    }
    case 'enum': {
      const isUnique = (label: string) => choices.filter((c) => c.label === label).length === 1;
      const labels = new Map(choices.map(({ value, label }) => [value, isUnique(label) && label]));
      return text((value: string) => labels.get(value) || value);
    }
    case 'reference':
      return text(labelOf);
    case 'references':
      return text((all: Reference[]) => joinLabels(all.map(labelOf)));
    case 'json':
      return text(JSON.stringify);
    default:
      return text(String);
  }
}

/** The id stands in for a label that the caller may not read, so that the reference survives. */
function labelOf({ id, label }: Reference): string {
  return label?.trim() ? label : id;
}

function numberCell(value: string, format: FileFormat): Cell {
  // With three decimals, 1.234 could be read as a thousand.
  const plain = /\.\d{3}$/.test(value) ? `${value}0` : value;
  const digits = value.replace(/(\.\d*?)0+$/, '$1').replace(/^[-0.]+|\./g, '').length;
  return format === 'xlsx' && digits > MAX_DIGITS ? plain : { kind: 'number', value: plain };
}

function dayCell(day: string): Cell {
  return fitsSerial(Date.parse(day)) ? { kind: 'date', value: `${day}T00:00:00.000` } : day;
}

/** A spreadsheet's dates have no offset, so a time in the hour that the clocks repeat is text. */
function timeCell(instant: number, clock: Clock, format: FileFormat): Cell {
  const wallTime = clock.wallTimeOf(instant);
  const value = new Date(wallTime).toISOString().slice(0, -1);
  if (format === 'xlsx' && fitsSerial(wallTime) && clock.instantsOf(wallTime).length === 1)
    return { kind: 'date', value };
  const minutes = (wallTime - instant) / 60_000;
  if (minutes === 0 || !Number.isInteger(minutes)) return new Date(instant).toISOString();
  const offset = new Date(Math.abs(wallTime - instant)).toISOString().slice(11, 16);
  return `${value}${minutes < 0 ? '-' : '+'}${offset}`;
}

function zoneName(timeZone: string): string {
  return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
}
