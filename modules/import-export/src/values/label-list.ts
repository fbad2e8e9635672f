import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';

/** Several labels in one cell. One that holds a semicolon is quoted, as in CSV. */
export function joinLabels(labels: readonly string[]): string {
  return stringify([labels], { delimiter: '; ', eof: false, quoted_match: /[;\r\n]/ });
}

export function splitLabels(text: string): string[] {
  const options = { delimiter: ';', trim: true, relax_quotes: true, relax_column_count: true };
  try {
    return parse(text, options).flat().filter(Boolean);
  } catch {
    // A quote that is never closed belongs to the label.
    return [text.trim()];
  }
}
