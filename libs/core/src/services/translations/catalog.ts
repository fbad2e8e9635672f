/** One module's messages in one language, by full key. */
export type Catalog = Record<string, string>;

/** One module's catalogs, by language. */
export type Catalogs = ReadonlyMap<string, Catalog>;

export const FALLBACK_LANGUAGE = 'en';

/** `de_at` and `DE-AT` both name `de-AT`. */
export function languageOf(name: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(name.trim().replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}
