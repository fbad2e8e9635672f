import { readFileSync } from 'node:fs';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { diagnostic, SetupError } from '../../kernel/errors/setup-error.ts';
import { decodeText, lineAt } from '../../kernel/text/decode-text.ts';

/** One module's messages in one language, by full key. */
export type Catalog = Record<string, string>;

export const FALLBACK_LANGUAGE = 'en';

export function readCatalog(module: string, file: string): Catalog {
  const broken = (message: string, fix: string) =>
    new SetupError([diagnostic('locale-broken', file, message, fix)]);
  let text: string;
  try {
    text = decodeText(readFileSync(file));
  } catch (error) {
    throw broken((error as Error).message, 'Save the file as UTF-8.');
  }
  const errors: ParseError[] = [];
  const tree: unknown = parse(text, errors, { disallowComments: true });
  const [error] = errors;
  if (error) {
    const cause = printParseErrorCode(error.error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    throw broken(`Line ${lineAt(text, error.offset)}: ${cause}.`, 'Correct the JSON on that line.');
  }

  const catalog: Catalog = {};
  const flatten = (key: string, value: unknown): void => {
    if (typeof value === 'string' && key !== module) {
      catalog[key] = value;
    } else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
      for (const [name, child] of Object.entries(value)) flatten(`${key}.${name}`, child);
    } else {
      const line = lineAt(text, Math.max(0, text.indexOf(`"${key.split('.').at(-1)}"`)));
      throw broken(
        `Line ${line}: ${key} is neither text nor a group.`,
        'Use strings and objects only.',
      );
    }
  };
  flatten(module, tree);
  return catalog;
}

/** `de_at` and `DE-AT` both name `de-AT`. */
export function languageOf(name: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(name.trim().replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}
