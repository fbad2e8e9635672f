import { defineContract } from '@mortise/core/contracts';

/**
 * Stores the language that each user has chosen. For the current request's language, use core's
 * `Translator`.
 *
 * @example
 * ```ts
 * import type { Languages } from '@mortise/localization/contracts';
 *
 * export async function mailLanguageOf(languages: Languages, userId: string): Promise<string> {
 *   return (await languages.of(userId)) ?? 'en';
 * }
 * ```
 */
export interface Languages {
  /** Returns the user's language, such as `de`, or undefined if they have chosen none. */
  of(userId: string): Promise<string | undefined>;
  /**
   * Stores the user's language, without checking that the app has it. Null removes the choice, so
   * that the browser's language applies again.
   */
  choose(userId: string, language: string | null): Promise<void>;
}

/** Inject this to get the service. The `localization` module provides it. */
export const Languages = defineContract<Languages>('localization');
