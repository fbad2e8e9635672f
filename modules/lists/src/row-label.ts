import type { ListDescription } from '@mortise/core/contracts';

const MAX_LENGTH = 120;

/** What people call a row: its first two columns that hold text or a running number, or its id. */
export function labelOf({ columns }: ListDescription, row: { id: string }): string {
  const cells: Record<string, unknown> = row;
  const parts = columns
    .filter(({ key, type, isHidden }) => !isHidden && /^(text|sequence)$/.test(type) && cells[key])
    .slice(0, 2)
    .map(({ key, type }) => `${type === 'sequence' ? '#' : ''}${cells[key]}`);
  // The cut may fall inside a character, which the database would refuse.
  return parts.join(' · ').slice(0, MAX_LENGTH).toWellFormed() || row.id;
}
