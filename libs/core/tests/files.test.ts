import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readConfig, readEnvironment } from '@mortise/core/tooling';
import { afterAll, expect, test } from 'vitest';
import { readCatalog } from '../src/modules/loading/read-catalogs.ts';
import { Translations } from '../src/services/translations/translations.ts';
import { bootError } from './support.ts';

const directory = mkdtempSync(join(tmpdir(), 'files-'));
afterAll(() => rmSync(directory, { recursive: true }));

function file(content) {
  writeFileSync(join(directory, 'de.json'), content);
  return join(directory, 'de.json');
}

const savedAs = {
  'UTF-8 with a BOM': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
};

test.each(Object.entries(savedAs))('locale and .env files load as %s', (_name, save) => {
  expect(readCatalog('shop', file(save('{\n"menu": {\n"size": "Größe"\n}\n}\n')))).toEqual({
    'shop.menu.size': 'Größe',
  });
  expect(readEnvironment(file(save('FIRST=Größe\nSECOND = two \n')))).toMatchObject({
    FIRST: 'Größe',
    SECOND: 'two',
  });
});

test.each([
  ['{\n"a": "1"\n"b": "2"\n}', 'Line 3: comma expected'],
  ['{\n"a": 1\n}', 'Line 2: shop.a is neither text nor a group'],
  [Buffer.from('{\n"a": "Größe"}', 'latin1'), 'Line 2 is not valid UTF-8'],
  ['', 'Line 1'],
])('a broken locale file is reported with its file and line: %#', (content, message) => {
  expect(() => readCatalog('shop', file(content))).toThrow(new RegExp(`de\\.json\\n  ${message}`));
});

test('messages have plurals, local numbers and a fallback, and values stay text', () => {
  const en = {
    'a.n_one': 'one for {{who}}',
    'a.n_other': '{{count, number}} for {{who}}',
    'a.only': 'English',
  };
  const translations = new Translations(
    [
      new Map([
        ['en', en],
        ['de', { 'a.n_other': '{{count, number}} für {{who}}' }],
      ]),
    ],
    'en',
  );
  expect(translations.in('en')('a.n', { count: 1, who: '<b>$t(a.only) {{count}}' })).toBe(
    'one for <b>$t(a.only) {{count}}',
  );
  expect(translations.in('de')('a.n', { count: 1200, who: 'dich' })).toBe('1.200 für dich');
  expect(translations.in('de')('a.only')).toBe('English');
  expect(translations.negotiate([undefined, 'fr', 'DE-ch'])).toBe('de');
});

test('the environment tolerates letter case and spaces, and a bad value gets one line', async () => {
  expect(
    readConfig({
      PORT: ' 8080 ',
      MORTISE_MULTI_TENANT: 'TRUE',
      LOG_LEVEL: 'Warn',
      DATABASE_URL: '',
    }),
  ).toMatchObject({ PORT: 8080, MORTISE_MULTI_TENANT: true, LOG_LEVEL: 'warn' });
  expect(await bootError([], { PORT: 'eighty' })).toBe(
    'PORT must be a whole number from 0 to 65535.',
  );
  expect(await bootError([], { MORTISE_MULTI_TENANT: 'maybe' })).toBe(
    'MORTISE_MULTI_TENANT must be true or false.',
  );
  expect(await bootError([], { MORTISE_LANGUAGE: 'xx' })).toBe(
    'MORTISE_LANGUAGE must be one of de, en.',
  );
  expect(await bootError([], { DATABASE_URL: 'mysql://user:secret@host' })).not.toContain('secret');
  expect(await bootError([], { MORTISE_DATABASE_URL_ORDRES: 'postgres://host/db' })).toContain(
    'names no installed module',
  );
  expect(await bootError([], { MORTISE_MULTI_TENANT: 'true' })).toContain(
    'no module provides "core.tenant-resolver"',
  );
});
