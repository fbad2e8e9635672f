import { ConstraintError } from '../../errors/errors.ts';

/** Where a row stands in an order. The value is as PostgreSQL writes it. */
export interface Position {
  readonly value: string | number | boolean | null;
  readonly id: string;
}

export interface Cursor extends Position {
  /** Whether it asks for the rows before the position, and not those after it. */
  readonly isBackward: boolean;
}

const BACKWARD = 'before';

export function encodeCursor(sort: string, { value, id }: Position, isBackward = false): string {
  const parts = isBackward ? [sort, value, id, BACKWARD] : [sort, value, id];
  return Buffer.from(JSON.stringify(parts)).toString('base64url');
}

export function decodeCursor(sort: string, cursor: string): Cursor {
  try {
    const [itsSort, value, id, direction] = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    const isScalar = value === null || /^(string|number|boolean)$/.test(typeof value);
    if (itsSort === sort && isScalar && typeof id === 'string')
      return { value, id, isBackward: direction === BACKWARD };
  } catch {
    // Refused below, like any other cursor that this order did not create.
  }
  const message = 'cursor is not from this list and order. Start again without it.';
  throw new ConstraintError('invalid', ['cursor'], message);
}
