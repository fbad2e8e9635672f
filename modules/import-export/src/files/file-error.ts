import { DomainError } from '@mortise/core';
import type en from '../locales/en.json';

type Cause = keyof (typeof en)['errors'];

const TOO_LARGE: readonly Cause[] = ['tooLarge', 'unpacksTooLarge', 'tooMuchText'];

/** The file as a whole cannot be imported. */
export class FileError extends DomainError {
  constructor(cause: Cause, values?: Record<string, string | number>) {
    const status = TOO_LARGE.includes(cause) ? 413 : 422;
    super(status, `import-export.errors.${cause}`, { field: 'file', values });
  }
}
