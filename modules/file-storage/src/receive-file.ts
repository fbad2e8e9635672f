import type { Readable } from 'node:stream';
import { DomainError, type HttpContext, InvalidError } from '@mortise/core';
import busboy from 'busboy';
import type { Upload } from './store-upload.ts';

const IDLE_MS = 60_000;

interface FilePart {
  readonly filename?: string;
  readonly stream: Readable;
}

/** The multipart field `file`, whose content is still arriving. */
export async function receiveFile(ctx: HttpContext): Promise<Upload> {
  const { filename, stream } = await findFilePart(ctx);
  return { name: decodeFilename(filename), content: chunksOf(stream) };
}

/** Resolves as soon as the part begins, before its content has arrived. */
function findFilePart(ctx: HttpContext): Promise<FilePart> {
  const { promise, resolve, reject } = Promise.withResolvers<FilePart>();
  try {
    const parser = busboy({
      headers: ctx.req.headers,
      defParamCharset: 'utf8',
      preservePath: true,
      limits: { files: 1, fields: 0, parts: 20 },
    });
    parser.on('file', (field, stream, { filename }) => {
      stream.on('error', () => {});
      if (field === 'file') resolve({ filename, stream });
      else reject(noFileError());
    });
    parser
      .on('error', (error: Error) => reject(malformedError(error)))
      .on('close', () => reject(noFileError()));
    ctx.req
      .setTimeout(IDLE_MS)
      .on('error', (error) => parser.destroy(error))
      .pipe(parser);
  } catch {
    // busboy throws if the body is not a form.
    reject(noFileError());
  }
  return promise;
}

/** Browsers and curl percent-encode quotes and line breaks in a file name, and nothing else. */
function decodeFilename(filename: string | undefined): string {
  return (filename || 'file').replace(/%(22|0A|0D)/g, decodeURIComponent);
}

async function* chunksOf(stream: Readable): AsyncGenerator<Uint8Array> {
  try {
    yield* stream.iterator({ destroyOnReturn: false });
  } catch (error) {
    throw malformedError(error as Error);
  }
}

function noFileError(): InvalidError {
  return new InvalidError('file-storage.errors.noFile', { field: 'file' });
}

function malformedError({ message }: Error): DomainError {
  return new DomainError(400, 'core.errors.malformed', { values: { cause: message } });
}
