import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { detectEncoding } from '../src/files/encoding.ts';
import { escapeFormula, unescapeFormula } from '../src/files/formulas.ts';
import { Clock } from '../src/values/clock.ts';
import { DateReader } from '../src/values/dates.ts';
import { joinLabels, splitLabels } from '../src/values/label-list.ts';
import { readNumber } from '../src/values/numbers.ts';

test.each([
  ['1,234.50', 'point', '1234.5'],
  ['1.234,50 €', 'comma', '1234.5'],
  ['1\u202f234,5', 'comma', '1234.5'],
  ["1'234.5", 'point', '1234.5'],
  ['12,34,567.8', 'point', '1234567.8'],
  ['-$5', 'point', '-5'],
  ['(5.00)', 'point', '-5'],
  ['5,00-', 'comma', '-5'],
  ['−.5', 'point', '-0.5'],
  ['-0.00', 'point', '0'],
  ['１２．５', 'point', '12.5'],
  ['007', 'point', '7'],
  ['1.5E-03', 'point', '0.0015'],
  ['1.25e1', 'point', '12.5'],
  ['9223372036854775807', 'point', '9223372036854775807'],
  ['1.23457E+18', 'point', undefined],
  ['12,50', 'point', undefined],
  ['0,123', 'point', undefined],
  ['1,234 567', 'point', undefined],
  ['1.2.3', 'point', undefined],
  ['-5-', 'point', undefined],
  ['19%', 'point', undefined],
  ['.', 'point', undefined],
])('the number %s with a decimal %s is %s', (text, mark, expected) => {
  expect(readNumber(text, mark)).toBe(expected);
});

const dates = new DateReader(['en', 'de']);

test.each([
  ['2027-03-04', '2027-03-04T00:00'],
  ['2027/3/4 9:05', '2027-03-04T09:05'],
  ['20270304', '2027-03-04T00:00'],
  ['03/04/2027 12:30 AM', '2027-03-04T00:30'],
  ['03.04.2027', '2027-04-03T00:00'],
  ['4. März 2027', '2027-03-04T00:00'],
  ['4-Sep-27', '2027-09-04T00:00'],
  ['March 4, 2027, 1:00 pm', '2027-03-04T13:00'],
  ['2027-02-29', undefined],
  ['13/04/2027', undefined],
  ['2027-03-04 24:00', undefined],
  ['0000-00-00', undefined],
])('with the month first, %s is %s', (text, expected) => {
  const moment = dates.read(text, { order: 'month-first', century: '2000' });
  expect(moment && new Date(moment.wallTime).toISOString().slice(0, 16)).toBe(expected);
});

test('a clock knows the times that it skips and repeats', () => {
  const clock = new Clock('Europe/Berlin');
  expect(clock.instantsOf(Date.parse('2027-03-28T02:30Z'))).toEqual([]);
  expect(clock.instantsOf(Date.parse('2027-10-31T02:30Z'))).toHaveLength(2);
  expect(clock.instantsOf(Date.parse('2027-03-28T03:00Z'))).toEqual([
    Date.parse('2027-03-28T01:00Z'),
  ]);
});

test.each(['Müller, Köln, Straße', 'José', '12,50 €', 'it’s “so” – really'])(
  'Western text needs no question: %s',
  (text) => {
    expect(detectEncoding(iconv.encode(text, 'windows-1252'))).toBe('windows-1252');
  },
);

test.each([
  ['Muñoz', 'windows-1252'],
  ['Dvořák', 'windows-1250'],
  ['Łódź', 'windows-1250'],
  ['Иванов', 'windows-1251'],
  ['Иван', 'windows-1251'],
  ['Αθήνα', 'windows-1253'],
  ['Işık', 'windows-1254'],
  ['Köln', 'macintosh'],
  ['Müller', 'cp850'],
  ['東京', 'shift_jis'],
  ['北京', 'gbk'],
])('%s in %s is among the readings to choose from', (text, encoding) => {
  expect(detectEncoding(iconv.encode(text, encoding))).toContainEqual(
    expect.objectContaining({ sample: text }),
  );
});

test.each(['=1', "'=1", "''+1", ' @a', '\tb', '＝1', "'plain", '="007"'])(
  'escaping %j can be undone',
  (text) => {
    expect(escapeFormula(text)).not.toMatch(/^\s*[=+\-@＝\t]/);
    expect(unescapeFormula(escapeFormula(text))).toBe(text);
  },
);

test('labels with separators and quotes survive in one cell', () => {
  const labels = ['a;b', '5" disk', 'x, y', 'two\nlines'];
  expect(splitLabels(joinLabels(labels))).toEqual(labels);
});
