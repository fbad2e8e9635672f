import { join } from 'node:path';
import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import { type Catalog, FALLBACK_LANGUAGE } from '../../services/translations/catalog.ts';
import type { LoadedModule } from '../loading/load-module.ts';

/** Compares each language with English. The doctor also compares English with the code. */
export function* checkTranslations({
  catalogs,
  directory = '',
}: LoadedModule): Generator<Diagnostic> {
  const english = placeholdersByKey(catalogs.get(FALLBACK_LANGUAGE) ?? {});
  for (const [language, catalog] of catalogs) {
    const file = join(directory, 'locales', `${language}.json`);
    const translated = placeholdersByKey(catalog);
    for (const [key, expected] of english) {
      const found = translated.get(key);
      if (found === undefined) {
        yield diagnostic(
          'translation-missing',
          file,
          `${key} is missing, so English shows.`,
          'Translate it.',
          'warning',
        );
      } else if (found !== expected) {
        yield diagnostic(
          'translation-mismatch',
          file,
          `${key} has the placeholders [${found}], and English has [${expected}].`,
          'Use the same placeholders.',
          'warning',
        );
      }
    }
    for (const key of translated.keys()) {
      if (english.has(key)) continue;
      yield diagnostic(
        'translation-mismatch',
        file,
        `${key} is not in en.json.`,
        'Add it there, or remove it here.',
        'warning',
      );
    }
  }
}

/** Languages differ in their plural forms, and a form may spell its count out. */
function placeholdersByKey(catalog: Catalog): Map<string, string> {
  return new Map(
    Object.entries(catalog).map(([key, text]) => {
      const names = [...text.matchAll(/\{\{\s*(\w+)/g)]
        .map((match) => match[1])
        .filter((name) => name !== 'count');
      return [
        key.replace(/_(zero|one|two|few|many|other)$/, ''),
        [...new Set(names)].sort().join(', '),
      ];
    }),
  );
}
