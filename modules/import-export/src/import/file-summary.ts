import type { ImportOptions, ImportOut } from '../contracts.ts';
import type { ColumnProfile } from '../values/column-profile.ts';

export type Question = ImportOut['questions'][number];

export interface FileColumn extends ColumnProfile {
  readonly heading: string;
  /** Its heading, or `#3` for the third column if the heading is empty or repeated. */
  readonly name: string;
}

/** What reading a file has found. With a question, it got no further than that. */
export interface FileSummary {
  readonly detected: Pick<ImportOptions, 'encoding' | 'delimiter' | 'sheet' | 'headerRow'>;
  readonly question?: Question;
  readonly columns: readonly FileColumn[];
  readonly total: number | null;
}
