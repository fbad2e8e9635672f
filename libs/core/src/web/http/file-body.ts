import { Readable } from 'node:stream';

type Chunk = string | Uint8Array;
type Content = Chunk | Blob | AsyncIterable<Chunk>;

interface BodyOptions {
  readonly source: Content | (() => Content | PromiseLike<Content>);
  readonly size: number | undefined;
  /** Whether the headers wait for the first chunk, so that its failure can get a status. */
  readonly waitsForFirstChunk: boolean;
  /** Wraps each call to the source. */
  readonly inScope: <T>(work: () => T) => T;
  /** Gets a failure that comes too late for an error response. */
  readonly onFailure: (error: unknown) => void;
  readonly onCloseFailure: (error: unknown) => void;
}

interface Reader {
  next(): Promise<IteratorResult<Chunk>>;
  close(): unknown;
}

/** A response's body. It reads nothing until asked, and Koa's destroying it closes the source. */
export class FileBody extends Readable {
  readonly #options: BodyOptions;
  #reader?: Promise<Reader>;
  #bytes = 0;

  constructor(options: BodyOptions) {
    super();
    this.#options = options;
    // The failure has been reported by then, and Koa may not have piped the body yet.
    this.on('error', () => {});
  }

  /** Reads the first chunk, unless the client leaves first. */
  async start(): Promise<void> {
    if (!this.#options.waitsForFirstChunk || this.destroyed) return;
    const closed = new Promise<null>((resolve) => this.once('close', () => resolve(null)));
    const chunk = await Promise.race([this.#nextChunk(), closed]);
    if (!this.destroyed) this.push(chunk);
  }

  override _read(): void {
    this.#nextChunk().then(
      (chunk) => this.push(chunk),
      (error) => {
        if (this.destroyed) return;
        this.#options.onFailure(error);
        this.destroy(error);
      },
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    const { source, inScope, onCloseFailure } = this.#options;
    if (this.#reader || typeof source !== 'function') {
      // A failure to open is reported by the read that opened it.
      this.#open()
        .then(
          (reader) => inScope(() => reader.close()),
          () => {},
        )
        .catch(onCloseFailure);
    }
    done(error);
  }

  #open(): Promise<Reader> {
    const { source, inScope } = this.#options;
    this.#reader ??= inScope(async () =>
      readerOf(typeof source === 'function' ? await source() : source),
    );
    return this.#reader;
  }

  /** Resolves to null at the end. */
  async #nextChunk(): Promise<Uint8Array | null> {
    const { size } = this.#options;
    const chunk = await this.#pull();
    if (size === undefined || (chunk && this.#bytes < size)) return chunk;
    // The last bytes wait for the source's end, since with them the file looks complete.
    if (chunk) await this.#pull();
    if (this.#bytes === size) return chunk;
    const amount = this.#bytes < size ? 'fewer' : 'more';
    throw new Error(`The content has ${amount} bytes than its size of ${size}. Correct the size.`);
  }

  async #pull(): Promise<Uint8Array | null> {
    const reader = await this.#open();
    while (!this.destroyed) {
      const { done, value } = await this.#options.inScope(() => reader.next());
      if (done) break;
      const chunk = typeof value === 'string' ? Buffer.from(value) : value;
      if (!(chunk instanceof Uint8Array))
        throw new TypeError('A file is a stream of text or bytes. Serialize objects first.');
      this.#bytes += chunk.length;
      if (chunk.length > 0) return chunk;
    }
    return null;
  }
}

function readerOf(content: Content): Reader {
  if (typeof content === 'string' || content instanceof Uint8Array)
    return readerOf(Readable.from([content]));
  if (content instanceof Blob) return readerOf(content.stream());
  if (content instanceof ReadableStream) {
    const reader = content.getReader();
    return { next: () => reader.read(), close: () => reader.cancel().catch(() => {}) };
  }
  const iterator = content[Symbol.asyncIterator]();
  // A stream's iterator would close it only once it has begun, and only after a pending read.
  const close = () => (content instanceof Readable ? content.destroy() : iterator.return?.());
  return { next: () => iterator.next(), close };
}
