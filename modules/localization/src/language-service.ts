import type { Cache, Caches } from '@mortise/core';
import type { Languages } from './contracts.ts';
import { Choice } from './models/choice.ts';

/** Stores the choice of an anonymous user. */
export const LANGUAGE_COOKIE = 'mortise_language';

export class LanguageService implements Languages {
  readonly #cache: Cache<string | undefined>;

  constructor(caches: Caches) {
    this.#cache = caches.create(
      'localization.choices',
      async (userId) => (await Choice.query().findOne({ userId }))?.language,
    );
  }

  of(userId: string): Promise<string | undefined> {
    return this.#cache.get(userId);
  }

  async choose(userId: string, language: string | null): Promise<void> {
    if (language === null) await Choice.query().where({ userId }).delete();
    else await Choice.query().insert({ userId, language }).onConflict('userId').merge();
    await this.#cache.forget(userId);
  }
}
