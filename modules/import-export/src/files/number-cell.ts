import { format, getFormatFromId, isDateFormat } from 'numfmt';
import type { TypedCell } from './cell.ts';
import { wallTimeOfSerial } from './serial-days.ts';
import { elementsOf, type Workbook } from './workbook.ts';

/** What matters of a cell's number format. */
export interface NumberStyle {
  readonly isDate?: boolean;
  /** A pattern such as `00000`, with which a postal code keeps its leading zeros. */
  readonly padding?: string;
}

/** Spreadsheets keep 15 digits. The rest is the noise of binary fractions. */
const PLAIN = new Intl.NumberFormat('en', { useGrouping: false, maximumSignificantDigits: 15 });

/** The style of each cell format, by its position. */
export async function readStyles({ archive, stylesPath }: Workbook): Promise<NumberStyle[]> {
  const elements = stylesPath ? await elementsOf(archive, stylesPath, ['numFmt', 'xf']) : [];
  const within = (wanted: string) =>
    elements.filter(({ parent }) => parent === wanted).map(({ attributes }) => attributes);
  const custom = new Map(within('numFmts').map((each) => [each.numFmtId, each.formatCode]));
  return within('cellXfs').map(({ numFmtId = '0' }) =>
    styleOf(custom.get(numFmtId) ?? getFormatFromId(Number(numFmtId))),
  );
}

export function numberCell(raw: string, style: NumberStyle = {}, is1904 = false): TypedCell {
  const number = Number(raw);
  if (!Number.isFinite(number)) return { kind: 'error', value: raw };
  const wallTime = style.isDate ? wallTimeOfSerial(number, is1904) : undefined;
  if (wallTime !== undefined)
    return { kind: 'date', value: new Date(wallTime).toISOString().slice(0, -1) };
  return {
    kind: 'number',
    value: PLAIN.format(number),
    ...(style.padding && Number.isInteger(number) && { shown: format(style.padding, number) }),
    ...(is1904 && { is1904 }),
  };
}

function styleOf(pattern = ''): NumberStyle {
  if (/^0[0\\ -]*0$/.test(pattern)) return { padding: pattern };
  try {
    return { isDate: isDateFormat(pattern) };
  } catch {
    // With a format that cannot be parsed, the cell counts as a plain number.
    return {};
  }
}
