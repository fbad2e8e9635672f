/** A cell that a workbook stores with a type. */
export interface TypedCell {
  readonly kind: 'number' | 'date' | 'error';
  /** A number without an exponent, a wall time such as `2027-03-04T10:30:00.000`, or `#N/A`. */
  readonly value: string;
  /** How a number looks, where its format pads it with zeros. */
  readonly shown?: string;
  /** The workbook counts its days from 1904. */
  readonly is1904?: boolean;
}

export type Cell = string | TypedCell;

/** A row that is not empty, with the number that a spreadsheet shows beside it. */
export interface FileRow {
  readonly number: number;
  readonly cells: readonly Cell[];
}

export type FileFormat = 'csv' | 'xlsx';

export function textOf(cell: Cell = ''): string {
  if (typeof cell === 'string') return cell;
  if (cell.kind === 'date') return cell.value.replace(/T00:00:00\.000$|\.000$/, '');
  return cell.shown ?? cell.value;
}

export function isBlank(cell: Cell = ''): boolean {
  return typeof cell === 'string' && cell.trim() === '';
}

export function withoutTrailingBlanks(cells: readonly Cell[]): Cell[] {
  const length = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  return Array.from({ length }, (_, index) => cells[index] ?? '');
}
