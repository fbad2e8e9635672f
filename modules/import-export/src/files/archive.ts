import { crc32 } from 'node:zlib';
import { events } from 'sax';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { MAX_UNPACKED_MEGABYTES, MEGABYTE } from '../limits.ts';
import { FileError } from './file-error.ts';

const MAX_ENTRIES = 5000;
const EVENTS = ['opentag', 'closetag', 'text', 'cdata'] as const;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** What an XML part holds, with the prefixes of tags left out. */
export type XmlEvent =
  | { readonly type: 'open'; readonly name: string; readonly attributes: Attributes }
  | { readonly type: 'close'; readonly name: string }
  | { readonly type: 'text'; readonly text: string };

/** The XML parts of a ZIP file. No part unpacks to more than the size that it declares. */
export class Archive {
  readonly #zip: ZipFile;
  readonly #entries: ReadonlyMap<string, Entry>;

  private constructor(zip: ZipFile, entries: ReadonlyMap<string, Entry>) {
    this.#zip = zip;
    this.#entries = entries;
  }

  /** Reads only the directory, so a file that is too large is refused before it is unpacked. */
  static async open(bytes: Buffer): Promise<Archive> {
    try {
      const zip = await fromBufferPromise(bytes);
      if (zip.entryCount > MAX_ENTRIES) throw new FileError('notWorkbook');
      const entries = new Map<string, Entry>();
      let size = 0;
      for await (const entry of zip.eachEntry()) {
        if (entry.isEncrypted()) throw new FileError('passwordProtected');
        entries.set(entry.fileName.toLowerCase(), entry);
        size += entry.uncompressedSize;
      }
      if (size > MAX_UNPACKED_MEGABYTES * MEGABYTE)
        throw new FileError('unpacksTooLarge', { limit: MAX_UNPACKED_MEGABYTES });
      return new Archive(zip, entries);
    } catch (error) {
      throw asFileError(error);
    }
  }

  /** The unpacked size of a part, or undefined if there is no such part. */
  sizeOf(path: string): number | undefined {
    return this.#entries.get(path.toLowerCase())?.uncompressedSize;
  }

  /** Yields the events of one chunk at a time. */
  async *read(path: string): AsyncGenerator<XmlEvent[]> {
    const options = { strict: true, position: false, maxTagDepth: 100, events: EVENTS } as const;
    try {
      for await (const chunk of events(this.#unpack(path), options)) {
        yield chunk.map(({ type, data }): XmlEvent => {
          if (type === 'opentag')
            return { type: 'open', name: localName(data.name), attributes: data.attributes };
          if (type === 'closetag') return { type: 'close', name: localName(data) };
          return { type: 'text', text: data };
        });
      }
    } catch (error) {
      throw asFileError(error);
    }
  }

  async *#unpack(path: string): AsyncGenerator<Buffer> {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry) throw new FileError('damaged');
    let checksum = 0;
    for await (const chunk of await this.#zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new FileError('damaged');
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function asFileError(error: unknown): FileError {
  return error instanceof FileError ? error : new FileError('damaged');
}
