import { createHash } from 'node:crypto';

/** The same for values that are the same as JSON. */
export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
