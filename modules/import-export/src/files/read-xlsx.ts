import { MAX_CELL_LENGTH, MAX_COLUMNS } from '../limits.ts';
import type { Attributes, XmlEvent } from './archive.ts';
import { type Cell, type FileRow, isBlank, withoutTrailingBlanks } from './cell.ts';
import { FileError } from './file-error.ts';
import { type NumberStyle, numberCell, readStyles } from './number-cell.ts';
import type { Sheet, Workbook } from './workbook.ts';

/** Streams the rows of a workbook's sheets, and holds only its shared strings and styles. */
export class XlsxReader {
  readonly #workbook: Workbook;
  readonly #strings: readonly string[];
  readonly #styles: readonly NumberStyle[];

  private constructor(workbook: Workbook, strings: string[], styles: NumberStyle[]) {
    this.#workbook = workbook;
    this.#strings = strings;
    this.#styles = styles;
  }

  static async of(workbook: Workbook): Promise<XlsxReader> {
    return new XlsxReader(workbook, await readStrings(workbook), await readStyles(workbook));
  }

  async *rows({ path }: Sheet): AsyncGenerator<FileRow> {
    const content = new Content();
    let number = 0;
    let column = -1;
    let cells: Cell[] = [];
    let attributes: Attributes = {};
    for await (const events of this.#workbook.archive.read(path)) {
      for (const event of events) {
        content.add(event);
        if (event.type === 'open' && event.name === 'row') {
          number = Number(event.attributes.r) || number + 1;
          column = -1;
          cells = [];
        } else if (event.type === 'open' && event.name === 'c') {
          attributes = event.attributes;
          column = columnOf(attributes.r) ?? column + 1;
          content.clear();
        } else if (event.type === 'close' && event.name === 'c') {
          const cell = this.#cellOf(attributes, content);
          // One cell past the limit is enough to have the file refused.
          if (!isBlank(cell)) cells[Math.min(column, MAX_COLUMNS)] = cell;
        } else if (event.type === 'close' && event.name === 'row' && cells.length > 0) {
          yield { number, cells: withoutTrailingBlanks(cells) };
        }
      }
    }
  }

  #cellOf({ t: type = 'n', s: style }: Attributes, { text, hasFormula }: Content): Cell {
    // A program that writes formulas may leave it to Excel to calculate them.
    if (text === '') return hasFormula && type === 'n' ? { kind: 'error', value: '=' } : '';
    switch (type) {
      case 'n':
        return numberCell(text, this.#styles[Number(style ?? 0)], this.#workbook.is1904);
      case 's': {
        const shared = this.#strings[Number(text)];
        if (shared === undefined) throw new FileError('damaged');
        return shared;
      }
      case 'b':
        return String(text === '1' || text === 'true');
      case 'e':
        return { kind: 'error', value: text };
      default:
        return text;
    }
  }
}

/** Gathers the text of a cell or a shared string, from all of its runs but the phonetic ones. */
class Content {
  hasFormula = false;
  #text = '';
  #isInValue = false;
  #isPhonetic = false;

  /** With escapes such as `_x000D_` undone. */
  get text(): string {
    if (!this.#text.includes('_x')) return this.#text;
    return this.#text
      .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
      .replaceAll('\0', '\ufffd')
      .toWellFormed();
  }

  add(event: XmlEvent): void {
    if (event.type === 'text') {
      const hasRoom = this.#text.length <= MAX_CELL_LENGTH * 7;
      if (this.#isInValue && !this.#isPhonetic && hasRoom) this.#text += event.text;
    } else if (event.name === 't' || event.name === 'v') {
      this.#isInValue = event.type === 'open';
    } else if (event.name === 'rPh') {
      this.#isPhonetic = event.type === 'open';
    } else if (event.name === 'f') {
      this.hasFormula = true;
    }
  }

  clear(): void {
    this.#text = '';
    this.hasFormula = false;
  }
}

async function readStrings({ archive, stringsPath }: Workbook): Promise<string[]> {
  const strings: string[] = [];
  if (!stringsPath || archive.sizeOf(stringsPath) === undefined) return strings;
  const content = new Content();
  for await (const events of archive.read(stringsPath)) {
    for (const event of events) {
      content.add(event);
      if (event.type !== 'close' || event.name !== 'si') continue;
      strings.push(content.text);
      content.clear();
    }
  }
  return strings;
}

/** `B7` gives 1. */
function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]+/.exec(reference)?.[0];
  if (!letters) return undefined;
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}
