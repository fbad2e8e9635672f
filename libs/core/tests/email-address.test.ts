import { expect, test } from 'vitest';
import { z } from 'zod';
import { field } from '../src/kernel/schemas/field.ts';

const parse = (text) => field.email().safeParse(text);

test.each([
  [' Max@Müller.DE ', 'max@xn--mller-kva.de'],
  ['max@mu\u0308ller.de', 'max@xn--mller-kva.de'],
  ['max@straße.de', 'max@xn--strae-oqa.de'],
  ['Jo\u0308rg@example.com', 'jörg@example.com'],
  ['иван@пример.рф', 'иван@xn--e1afmkfd.xn--p1ai'],
  ['用户@例子。广告', '用户@xn--fsqu00a.xn--4rr70v'],
  ['"Max"@example.com', 'max@example.com'],
  ['"Max Muster"@example.com', '"max muster"@example.com'],
])('%s is normalized to %s', (typed, stored) => {
  expect(parse(typed).data).toBe(stored);
  expect(parse(stored).data).toBe(stored);
});

test.each([
  "o'brien+tag@example.co.uk",
  'r&d=x/y#z!@example.com',
  'a@1.example',
  '"a..b."@example.jp',
  // The first release accepted these, so they may be stored.
  'max@xn--mller-kva.de',
  'max@xn--a.de',
  'max@dash-.example',
])('%s stays as it is', (email) => {
  expect(parse(email).data).toBe(email);
});

test.each([
  'max',
  '@example.com',
  'max@example',
  'max@example..com',
  'max.@example.com',
  'max muster@example.com',
  'a@example.com,b@example.com',
  'Max <max@example.com>',
  '"a@other.example"@example.com',
  'max\r\nbcc@example.com',
  'ma\u200bx@example.com',
  'ma\ud83ex@example.com',
  'max@müller.de/path',
  'max@müller.de:25',
  'max@192.0.2.1',
])('%j is not an email address', (text) => {
  expect(parse(text).error.issues).toMatchObject([{ code: 'invalid_format', format: 'email' }]);
});

test('the length counts as stored, and the format is described', () => {
  expect(field.email(15).safeParse('max@müller.de').error.issues).toMatchObject([
    { code: 'too_big' },
  ]);
  expect(z.toJSONSchema(field.email())).toMatchObject({
    type: 'string',
    format: 'email',
    maxLength: 254,
  });
});
