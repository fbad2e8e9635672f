import { defineContract } from '@mortise/core/contracts';

/** The language that each user has chosen. */
export interface Languages {
  of(userId: string): Promise<string | undefined>;
  /** Null goes back to the browser's language. */
  choose(userId: string, language: string | null): Promise<void>;
}
export const Languages = defineContract<Languages>('localization');
