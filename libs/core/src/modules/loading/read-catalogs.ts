import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { diagnostic } from '../../kernel/errors/diagnostic.ts';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import { decodeText, lineAt } from '../../kernel/text/decode-text.ts';
import { type Catalog, type Catalogs, languageOf } from '../../services/translations/catalog.ts';
import { sourceFiles } from './conventions.ts';

/** Reads the files of a module's `locales/`. */
export function readCatalogs(module: string, directory: string): Catalogs {
  return new Map(
    sourceFiles(join(directory, 'locales'), /\.json$/i).map((name) => {
      const file = join(directory, 'locales', name);
      const language = languageOf(basename(name).slice(0, -'.json'.length));
      if (language) return [language, readCatalog(module, file)];
      throw new SetupError([
        diagnostic(
          'locale-broken',
          file,
          'Its name is not a language.',
          'Name it like en.json or pt-BR.json.',
        ),
      ]);
    }),
  );
}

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
