import { createInstance, type i18n } from 'i18next';
import type { z } from 'zod';
import type { MessageKey, Translate } from '../../kernel/names/names.ts';
import { currentCaller } from '../access/caller.ts';
import { type Catalog, type Catalogs, FALLBACK_LANGUAGE } from './catalog.ts';
import type { Translator } from './translator.ts';
import { validate } from './validate.ts';

/** The built-in `Translator`, with what the framework needs besides: negotiation and direction. */
export class Translations implements Translator {
  readonly languages: readonly string[];
  readonly #defaultLanguage: string;
  readonly #replacement: () => Translator | undefined;
  readonly #i18n: i18n = createInstance();

  /** Messages go through the translator that `replacement` returns, if it is another than this. */
  constructor(
    catalogsByModule: readonly Catalogs[],
    defaultLanguage: string,
    replacement: () => Translator | undefined = () => undefined,
  ) {
    const resources: Record<string, { translation: Catalog }> = {};
    for (const [language, catalog] of catalogsByModule.flatMap((catalogs) => [...catalogs])) {
      resources[language] ??= { translation: {} };
      Object.assign(resources[language].translation, catalog);
    }
    this.languages = Object.keys(resources).sort();
    this.#defaultLanguage = defaultLanguage;
    this.#replacement = replacement;
    void this.#i18n.init({
      resources,
      lng: defaultLanguage,
      fallbackLng: FALLBACK_LANGUAGE,
      initAsync: false,
      keySeparator: false,
      nsSeparator: false,
      // React and JSON do the escaping.
      interpolation: { escapeValue: false },
    });
  }

  get language(): string {
    return currentCaller()?.language ?? this.#defaultLanguage;
  }

  readonly t: Translate = (key, values) => this.in(this.language)(key, values);

  in(language: string): Translate {
    const fromCatalogs: Translate = (key, values = {}) =>
      this.#i18n.t(key, { lng: language, replace: values, count: values.count as number });
    const replacement = this.#replacement();
    // A test double may have only `t`.
    if (replacement === this || !replacement?.in) return fromCatalogs;
    return (key, values) => {
      const message = replacement.in(language)(key, values);
      // Translation libraries return the key of a message that they lack.
      return message === key ? fromCatalogs(key, values) : message;
    };
  }

  validate<Value>(schema: z.ZodType<Value>, value: unknown): Promise<Value> {
    return validate(schema, value, this) as Promise<Value>;
  }

  has(key: string): key is MessageKey {
    return this.#i18n.exists(key, { lng: this.language });
  }

  direction(language: string): 'ltr' | 'rtl' {
    return this.#i18n.dir(language);
  }

  /** The first of the preferred languages that is available, if need be without its region. */
  negotiate(preferences: readonly (string | undefined)[]): string {
    for (const preference of preferences) {
      const fullTag = preference?.toLowerCase();
      for (const tag of [fullTag, fullTag?.split('-')[0]]) {
        const language = this.languages.find((known) => known.toLowerCase() === tag);
        if (language) return language;
      }
    }
    return this.#defaultLanguage;
  }
}
