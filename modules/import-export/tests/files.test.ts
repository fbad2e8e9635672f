import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { stockApp } from './stock.ts';
import { answer, runImport, upload, workbook, zip } from './support.ts';

const { newTenant } = await stockApp({
  MORTISE_SETTING_IMPORT_EXPORT_MAX_MEGABYTES: '1',
  MORTISE_SETTING_IMPORT_EXPORT_MAX_ROWS: '50',
});
const PLAIN = 'code,weight,state\nMüller,1234.5,paid\n007,2,pending\n';
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;

describe('files as people save them', () => {
  test.each([
    ['a byte-order mark', `\ufeff${PLAIN}`],
    ['UTF-16', iconv.encode(PLAIN, 'utf-16le', { addBOM: true })],
    ['UTF-16 without a mark', iconv.encode(PLAIN, 'utf-16be')],
    ['Windows-1252', iconv.encode(PLAIN, 'windows-1252')],
    ['mixed line ends', PLAIN.replace('\n', '\r').replace('\n', '\r\n')],
    ['tabs and an empty cell', 'code\tnote\tweight\tstate\nMüller\t\t1234.5\tpaid\n007\t\t2\t\n'],
    ['German', 'Produkt;Weight;STATUS\nMüller;1.234,50;Bezahlt\n007;2;\n'],
    ['sep=', `sep=:\r\n${PLAIN.replaceAll(',', ':')}`],
    ['a title and empty rows', `Status\n,,\nStock, March\n\n${PLAIN.replace('\n', '\n,,\n\n')}`],
    ['stray spaces', ' Code | weight |state \n Müller | "1,234.50" | PAID\n="007"|2|\n'],
    ['unknown and empty columns', ',code,x,weight,state,,\n,Müller,1,1234.5,paid,,\n,007,,2\n'],
  ])('%s', async (_, content) => {
    const { user, stored } = newTenant();
    expect(await runImport(user, content)).toMatchObject({ state: 'done', created: 2, errors: [] });
    expect(await stored()).toMatchObject([
      { code: '007', weight: '2.000', state: 'pending' },
      { code: 'Müller', weight: '1234.500', state: 'paid' },
    ]);
  });

  test('a workbook keeps the types and the padding of its cells', async () => {
    const { user, stored } = newTenant();
    const file = await workbook({
      properties: 'date1904="1"',
      strings: '<si><r><t>ri</t></r><r><t>ch_x000D_</t></r><rPh><t>no</t></rPh></si>',
      styles: `<numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs>`,
      sheets: {
        Help: [['Fill in the next sheet.']],
        Hidden: [['code'], ['hidden']],
        Items: [
          ['code', 'note', 'weight', 'day', 'serial'],
          [number(7, 1), '<c t="s"><v>0</v></c>', number(0.1 + 0.2), number(44988, 2)],
          ['b', '<c r="C3"><f>1+1</f><v>1.234</v></c>', number(44988)],
          ['c', '<c t="e"><v>#N/A</v></c>', '<c><f>1+1</f></c>', '', number('1.23456789E+18')],
        ],
      },
    });
    const { errors } = await runImport(user, file);
    expect(await stored()).toMatchObject([
      { code: '00007', note: 'rich\r', weight: '0.300', day: '2027-03-04' },
      { code: 'b', note: null, weight: '1.234', day: '2027-03-04' },
    ]);
    expect(errors).toMatchObject([
      { row: 4, message: expect.stringContaining('#N/A') },
      { row: 4, message: expect.stringContaining('not been calculated') },
      { row: 4, message: expect.stringContaining('only 15 digits') },
    ]);
  });

  test('one value decides the format of its whole column', async () => {
    const { user, stored } = newTenant();
    await runImport(user, 'code;weight;day\na;1,234;03/04/2027\nb;1,000.5;04/13/2027');
    expect((await stored())[0]).toMatchObject({ weight: '1234.000', day: '2027-03-04' });
  });

  test('a decimal comma without quotes fails its row, and is not cut off', async () => {
    const { created, errors } = await runImport(newTenant().user, 'code,weight\na,12,50\nb,3');
    expect(created).toBe(1);
    expect(errors).toMatchObject([{ row: 2, message: expect.stringContaining('more cells') }]);
  });
});

describe('an ambiguous file waits for an answer', async () => {
  const sheets = { A: [['code'], ['a']], B: [['code'], ['b']] };
  test.each([
    ['dateOrder', 'code,day\na,03/04/2027', 0, { day: '2027-04-03' }],
    ['dateOrder', 'code,day\na,03/04/2027', 1, { day: '2027-03-04' }],
    ['century', 'code,day\na,13.04.55', 1, { day: '1955-04-13' }],
    ['decimal', 'code;weight\na;1,234\nb;5', 0, { weight: '1234.000' }],
    ['decimal', 'code;weight\na;1,234', 1, { weight: '1.234' }],
    ['timeZone', 'code,seenAt\na,2027-03-04 10:00', 0, { seenAt: new Date('2027-03-04T10:00Z') }],
    ['encoding', iconv.encode('code\nDvořák', 'windows-1250'), 1, { code: 'Dvořák' }],
    ['mapping', 'SKU;note\na;b', 0, { code: 'a', note: 'b' }],
    ['mapping', 'code,Weight (kg)\na,2', 0, { weight: '2.000' }],
    ['mapping', 'code,code\na,b', 1, { code: 'b' }],
    ['sheet', await workbook({ sheets }), 1, { code: 'b' }],
  ])('%s (%#)', async (option, content, choice, expected) => {
    const { user, stored } = newTenant();
    const waiting = await runImport(user, content);
    expect(waiting).toMatchObject({ state: 'needs-input', created: 0, questions: [{ option }] });
    expect(await answer(user, waiting, {})).toMatchObject({ state: 'needs-input' });
    const { options } = waiting.questions[0].choices[choice];
    expect(await answer(user, waiting, options)).toMatchObject({ state: 'done', errors: [] });
    expect((await stored())[0]).toMatchObject(expected);
  });

  test('a column that mixes two orders of dates is asked about', async () => {
    const file = 'code,day\na,03/04/2027\nb,13/04/2027\nc,04/13/2027';
    expect((await runImport(newTenant().user, file)).questions).toMatchObject([
      { option: 'dateOrder' },
    ]);
  });
});

describe('a file that cannot be imported names the cause', async () => {
  const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  const sound = await workbook({ sheets: { A: [['code'], ['a']] } });
  const bomb = Buffer.from(sound);
  const sizeInDirectory = bomb.lastIndexOf('PK\x01\x02') + 24;
  bomb.writeUInt32LE(2e9, sizeInDirectory);
  const understated = Buffer.from(sound);
  understated.writeUInt32LE(20, sizeInDirectory);

  test.each([
    ['empty', 422, ''],
    ['too_large', 413, 'a'.repeat(1_000_001)],
    ['unpacks_too_large', 413, bomb],
    ['old_excel', 422, compound],
    [
      'password_protected',
      422,
      Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')]),
    ],
    ['open_document', 422, await zip({ 'content.xml': '<a/>' })],
    ['not_workbook', 422, await zip({ 'rows.csv': PLAIN })],
    ['damaged', 422, sound.subarray(0, 300)],
    ['markup', 422, '<html><table>'],
    ['unknown_format', 422, '%PDF-1.7'],
  ])('at once: %s', async (code, status, content) => {
    expect(await upload(newTenant().user, content)).toMatchObject({
      status,
      body: { code: `import-export.${code}` },
    });
  });

  test.each([
    ['more than 50 rows', `code\n${'a\n'.repeat(51)}`],
    ['Row 3 has more than 200 columns', `code,note\na,b\n${'a,'.repeat(300)}`],
    ['row 3 has more than 100,000 characters', `code\na\n${'b'.repeat(100_001)}`],
    ['quote in row 3 is not closed', 'code,note\na,b\nc,"d\ne,f'],
    ['is empty', ' \n\n'],
    ['damaged', understated],
  ])('before any row: %s', async (cause, content) => {
    const { user, stored } = newTenant();
    expect(await runImport(user, content)).toMatchObject({
      state: 'failed',
      errors: [{ message: expect.stringContaining(cause) }],
    });
    expect(await stored()).toEqual([]);
  });

  test.each([
    { key: 'note' },
    { mapping: { code: 'cost' } },
    { mapping: '{' },
    { timeZone: 'Mars/Base' },
    { encoding: 'base64' },
    { sheet: 'A' },
    { unknown: '1' },
  ])('the options %j are refused', async (options) => {
    expect((await upload(newTenant().user, PLAIN, options)).status).toBe(422);
  });

  test('a request without a file is refused', async () => {
    const { user } = newTenant();
    for (const body of [{}, new FormData()])
      expect((await user.post('/api/stock/import', body)).body.code).toBe('import-export.no_file');
  });
});
