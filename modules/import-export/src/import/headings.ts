import { isTimeZone } from '@mortise/db/tooling';
import { type FileRow, isBlank, textOf } from '../files/cell.ts';
import { type Field, findByName } from './fields.ts';

const MAX_HEADING_LENGTH = 200;

export interface Header {
  readonly row: FileRow;
  /** How many of its cells name a field. */
  readonly matches: number;
}

/** An XLSX export names the zone of its times, as in `Created (Europe/Berlin)`. */
export function zoneOfHeading(heading: string): string | undefined {
  const zone = /\((UTC|[\w+-]+\/[\w+/-]+)\)$/.exec(heading)?.[1];
  return zone && isTimeZone(zone) ? zone : undefined;
}

export function fieldsForHeading(fields: readonly Field[], heading: string): Field[] {
  const find = (text: string) => findByName(fields, ({ names }) => names, text.trim());
  const found = find(heading);
  const zone = found.length === 0 && zoneOfHeading(heading);
  return zone ? find(heading.slice(0, -zone.length - 2)) : found;
}

/** The fields that a heading would name without its remark, such as the unit in `Weight (kg)`. */
export function fieldsResembling(fields: readonly Field[], heading: string): Field[] {
  const bare = heading.replace(/[(（[].*[)）\]]$/, '');
  return bare === heading ? [] : fieldsForHeading(fields, bare);
}

export function headingsOf({ cells }: FileRow): string[] {
  return cells.map((cell) => textOf(cell).trim().slice(0, MAX_HEADING_LENGTH).toWellFormed());
}

/** Of a file's first rows, the one that names the most fields, or else the first that is no title. */
export function findHeader(fields: readonly Field[], rows: readonly FileRow[]): Header | undefined {
  const scored = rows.map((row) => {
    const named = headingsOf(row).flatMap((heading) => fieldsForHeading(fields, heading));
    return { row, matches: new Set(named).size };
  });
  const most = Math.max(0, ...scored.map(({ matches }) => matches));
  const filled = ({ row }: Header) => row.cells.filter((cell) => !isBlank(cell)).length;
  const best = scored.filter(({ matches }) => matches === most);
  return best.find((header) => filled(header) > 1) ?? best[0];
}
