import { DomainError, type HttpContext } from '@mortise/core';
import busboy from 'busboy';
import { FileError } from '../files/file-error.ts';
import { MEGABYTE } from '../limits.ts';

const IDLE_MS = 60_000;
const MAX_FIELDS = 20;
const MAX_FIELD_BYTES = 100_000;

export interface Upload {
  readonly name: string;
  readonly bytes: Buffer;
  readonly fields: Record<string, string>;
}

/** Reads the form before any transaction begins, so that a slow sender holds no connection. */
export function receiveUpload(ctx: HttpContext, megabytes: number): Promise<Upload> {
  const maxBytes = Math.floor(megabytes * MEGABYTE);
  const tooLarge = () => new FileError('tooLarge', { limit: megabytes });
  if (ctx.request.length > maxBytes + MAX_FIELDS * MAX_FIELD_BYTES) throw tooLarge();
  const parser = createParser(ctx, maxBytes);
  const chunks: Buffer[] = [];
  const fields: [string, string][] = [];
  let name: string | undefined;

  return new Promise((resolve, reject) => {
    const refuse = (error: Error) => {
      ctx.req.unpipe(parser).resume();
      chunks.length = 0;
      reject(error);
    };
    const malformed = (cause: string) =>
      refuse(new DomainError(400, 'core.errors.malformed', { values: { cause } }));
    parser
      .on('file', (field, stream, { filename }) => {
        stream.on('error', () => {});
        if (field !== 'file') return refuse(new FileError('noFile'));
        name = filename || 'file';
        stream.on('data', (chunk) => chunks.push(chunk)).on('limit', () => refuse(tooLarge()));
      })
      .on('field', (field, value) => fields.push([field, value]))
      .on('filesLimit', () => refuse(new FileError('noFile')))
      .on('fieldsLimit', () => malformed('The form has too many fields.'))
      .on('error', (error: Error) => malformed(error.message))
      .on('close', () => {
        if (name === undefined) return refuse(new FileError('noFile'));
        const bytes = Buffer.concat(chunks.splice(0));
        resolve({ name, bytes, fields: Object.fromEntries(fields) });
      });
    ctx.req
      .setTimeout(IDLE_MS)
      .on('error', (error) => parser.destroy(error))
      .pipe(parser);
  });
}

function createParser(ctx: HttpContext, maxBytes: number): busboy.Busboy {
  if (!ctx.is('multipart/form-data')) throw new FileError('noFile');
  try {
    return busboy({
      headers: ctx.req.headers,
      defParamCharset: 'utf8',
      limits: { files: 1, fileSize: maxBytes + 1, fields: MAX_FIELDS, fieldSize: MAX_FIELD_BYTES },
    });
  } catch {
    // busboy throws if the form names no boundary.
    throw new FileError('noFile');
  }
}
