import { posix } from 'node:path';
import { MAX_SHARED_STRINGS_MEGABYTES, MEGABYTE } from '../limits.ts';
import { Archive, type Attributes } from './archive.ts';
import { FileError } from './file-error.ts';

/** Excel allows about 65,000 cell formats, and nothing else in these parts is as numerous. */
const MAX_ELEMENTS = 200_000;
const MAX_SHEETS = 100;

export interface Sheet {
  readonly name: string;
  readonly path: string;
}

/** Where the parts of an XLSX file are. */
export interface Workbook {
  readonly archive: Archive;
  /** The worksheets that are not hidden. */
  readonly sheets: readonly Sheet[];
  readonly is1904: boolean;
  readonly stringsPath?: string;
  readonly stylesPath?: string;
}

interface Element {
  readonly name: string;
  readonly parent?: string;
  readonly attributes: Attributes;
}

export async function openWorkbook(bytes: Buffer): Promise<Workbook> {
  const archive = await Archive.open(bytes);
  if (archive.sizeOf('content.xml') !== undefined) throw new FileError('openDocument');
  if (archive.sizeOf('_rels/.rels') === undefined) throw new FileError('notWorkbook');
  const root = await relationshipsOf(archive, '');
  const path = root.find(({ type }) => type === 'officeDocument')?.path;
  if (!path?.endsWith('.xml')) throw new FileError('notWorkbook');
  const elements = await elementsOf(archive, path, ['workbook', 'workbookPr', 'sheet']);
  if (elements[0]?.name !== 'workbook') throw new FileError('notWorkbook');

  const related = await relationshipsOf(archive, path);
  const pathOf = (wanted: string) => related.find(({ type }) => type === wanted)?.path;
  const stringsPath = pathOf('sharedStrings');
  if ((archive.sizeOf(stringsPath ?? '') ?? 0) > MAX_SHARED_STRINGS_MEGABYTES * MEGABYTE)
    throw new FileError('tooMuchText', { limit: MAX_SHARED_STRINGS_MEGABYTES });
  const visible = elements.filter(
    ({ name, attributes }) => name === 'sheet' && !/hidden/i.test(attributes.state ?? ''),
  );
  if (visible.length > MAX_SHEETS) throw new FileError('tooManySheets', { limit: MAX_SHEETS });
  const sheets = visible.flatMap(({ attributes }) => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const part = related.find((each) => each.id === id && each.type === 'worksheet');
    return part ? { name: attributes.name ?? '', path: part.path } : [];
  });
  const is1904 = elements.some(({ attributes }) => /^(1|true)$/.test(attributes.date1904 ?? ''));
  return { archive, sheets, is1904, stringsPath, stylesPath: pathOf('styles') };
}

/** The elements of these names in a small part. */
export async function elementsOf(
  archive: Archive,
  path: string,
  names: readonly string[],
): Promise<Element[]> {
  const elements: Element[] = [];
  const open: string[] = [];
  for await (const events of archive.read(path)) {
    for (const event of events) {
      if (event.type === 'close') open.pop();
      if (event.type !== 'open') continue;
      if (names.includes(event.name)) elements.push({ ...event, parent: open.at(-1) });
      open.push(event.name);
    }
    if (elements.length > MAX_ELEMENTS) throw new FileError('damaged');
  }
  return elements;
}

async function relationshipsOf(
  archive: Archive,
  part: string,
): Promise<{ id?: string; type: string; path: string }[]> {
  const { dir, base } = posix.parse(part);
  const path = posix.join(dir, '_rels', `${base}.rels`);
  const elements = await elementsOf(archive, path, ['Relationship']);
  return elements.map(({ attributes: { Id, Type = '', Target = '' } }) => ({
    id: Id,
    type: posix.basename(Type),
    path: posix.resolve('/', dir, Target).slice(1),
  }));
}
