import { AsyncLocalStorage } from 'node:async_hooks';
import { Readable } from 'node:stream';

/** Text, bytes, or a stream of either: a Node stream, a web stream or an async generator. */
export type FileContent = string | Uint8Array | Blob | AsyncIterable<string | Uint8Array>;

/** A function is called after the commit, and not at all for HEAD. */
export type FileSource = FileContent | (() => FileContent | PromiseLike<FileContent>);

export interface FileOptions {
  /** The name to save it under. Any text is safe. Default: that of a `File`, or none. */
  readonly name?: string;
  /** The media type. Default: a `Blob`'s own, the endpoint's `produces`, or by the name's extension. */
  readonly type?: string;
  /** Lets the browser show it, without scripts. Default: one with a name is saved as a download. */
  readonly inline?: boolean;
  /** The length of a stream in bytes, for `Content-Length`. Any other length fails the response. */
  readonly size?: number;
}

export class FileResponse {
  readonly source: FileSource;
  readonly options: FileOptions;
  /** Runs a function with the tenant and the user that were in scope when this was created. */
  readonly inScope: <T>(work: () => T) => T = AsyncLocalStorage.snapshot();

  constructor(source: FileSource, options: FileOptions) {
    this.source = source;
    this.options = options;
  }
}

/**
 * A file or a stream for an endpoint to return. It is read after the commit, as fast as the client
 * takes it, with the same tenant and user in scope, and closed however the request ends. A failure
 * before the first chunk gets an error response, and a later one breaks the connection.
 *
 * @throws TypeError if the content is of another kind, or `size` is not a whole number from 0.
 * @example
 * ```ts
 * import { createReadStream } from 'node:fs';
 * import { endpoint, fileResponse } from '@mortise/core';
 *
 * export const getTerms = endpoint({
 *   route: 'GET /terms',
 *   public: true,
 *   produces: 'application/pdf',
 *   handle: () => fileResponse(() => createReadStream('terms.pdf'), { name: 'Terms.pdf' }),
 * });
 * ```
 */
export function fileResponse(source: FileSource, options: FileOptions = {}): FileResponse {
  // Until it is read, a stream's error would have no listener and end the process.
  if (source instanceof Readable) source.on('error', () => {});
  if (typeof source !== 'function' && !isContent(source))
    throw new TypeError('Give fileResponse text, bytes, a Blob, a stream or a function for one.');
  const { size = 0 } = options;
  if (!Number.isSafeInteger(size) || size < 0)
    throw new TypeError(`Give fileResponse a whole number from 0 as its size, and not ${size}.`);
  return new FileResponse(source, options);
}

function isContent(value: unknown): boolean {
  if (typeof value === 'string' || value instanceof Uint8Array || value instanceof Blob)
    return true;
  return Symbol.asyncIterator in Object(value);
}
