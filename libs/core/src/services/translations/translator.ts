import { createInstance, type i18n } from 'i18next';
import type { z } from 'zod';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { MessageKey, MessageValues, Translate } from '../../kernel/names/names.ts';
import type { LoadedModule } from '../../modules/loading/load-module.ts';
import { type Catalog, FALLBACK_LANGUAGE } from '../../modules/loading/read-catalogs.ts';
import { currentCaller } from '../access/caller.ts';
import { validate } from './validate.ts';

export interface Translator {
  /** Every language that some module ships. */
  readonly languages: readonly string[];
  /** The language of the current request, or else the default. */
  readonly language: string;
  readonly t: Translate;
  in(language: string): Translate;
  /** Parses as an endpoint would, so a refusal is a 422 with translated errors by field. */
  validate<Value>(schema: z.ZodType<Value>, value: unknown): Promise<Value>;
}

export const Translator = defineContract<Translator>('core.translator');

export class Translations implements Translator {
  readonly languages: readonly string[];
  readonly #defaultLanguage: string;
  readonly #i18n: i18n = createInstance();

  constructor(modules: readonly LoadedModule[], defaultLanguage: string) {
    const resources: Record<string, { translation: Catalog }> = {};
    for (const [language, catalog] of modules.flatMap((module) => [...module.catalogs])) {
      resources[language] ??= { translation: {} };
      Object.assign(resources[language].translation, catalog);
    }
    this.languages = Object.keys(resources).sort();
    this.#defaultLanguage = defaultLanguage;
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
    return (key: MessageKey, values: MessageValues = {}) =>
      this.#i18n.t(key, { lng: language, replace: values, count: values.count as number });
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

  /** The first of the wishes that can be met, if need be without its region. */
  choose(wishes: readonly (string | undefined)[]): string {
    for (const wish of wishes) {
      const wanted = [wish?.toLowerCase(), wish?.toLowerCase().split('-')[0]];
      for (const tag of wanted) {
        const language = this.languages.find((known) => known.toLowerCase() === tag);
        if (language) return language;
      }
    }
    return this.#defaultLanguage;
  }
}
