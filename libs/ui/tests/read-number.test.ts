import { expect, test } from 'vitest';
import { readNumber } from '../src/records/fields/read-number.ts';

test.each([
  ['1,234.50', '.', '1234.50'],
  ['1.234,50', ',', '1234.50'],
  [' 1 234,5 ', ',', '1234.5'],
  ['12,50', '.', '12.50'],
  ['12.50', ',', '12.50'],
  ['1.234', ',', '1234'],
  ['1.234', '.', '1.234'],
  ['0.125', ',', '0.125'],
  [',5', ',', '0.5'],
  ['−3.', '.', '-3'],
  ['1,234.50', ',', '1,234.50'],
  ['twelve', '.', 'twelve'],
])('%j with the decimal mark %j reads as %j', (text, mark, expected) => {
  expect(readNumber(text, mark)).toBe(expected);
});
