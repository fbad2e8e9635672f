import { parse } from 'csv-parse/sync';
import { readXlsx } from 'hucre/xlsx';
import { afterEach, expect, test } from 'vitest';
import { can, hooks, items, stockApp, Tag } from './stock.ts';
import { runImport } from './support.ts';

const { app, newTenant } = await stockApp();
const ROWS = [
  {
    code: '007',
    note: ' two\r\nlines; "quoted"\t_x0041_ \u0001 😀 ',
    count: -5,
    serial: '-9223372036854775807',
    weight: '1.234',
    state: 'paid',
    day: '2027-03-04',
    seenAt: new Date('2027-07-01T10:00:00.123Z'),
    data: { list: [1, null] },
  },
  {
    code: '=1+1',
    note: "'=kept",
    weight: '-123456789012345678.901',
    isActive: false,
    day: '1899-01-01',
    seenAt: new Date('2027-10-31T01:30:00Z'),
    data: -1,
  },
  { code: '@x', note: '="1"', serial: '123456789012345', seenAt: new Date('1850-01-01T00:00Z') },
];

async function tenantWithTags() {
  const tenant = newTenant();
  const tags = await tenant.system(() => Tag.query().insert([{ name: '-a;b' }, { name: 'c' }]));
  return { ...tenant, tagIds: tags.map(({ id }) => id) };
}

afterEach(() => {
  hooks.beforeRead = () => {};
});

test.each([
  ['csv', 'en'],
  ['csv', 'de'],
  ['xlsx', 'en'],
  ['xlsx', 'de'],
])('an export as %s in %s imports again unchanged', async (format, language) => {
  const source = await tenantWithTags();
  const { tagIds, userId: ownerId } = source;
  for (const row of ROWS)
    await source.system(() =>
      items.create({ ...row, kindId: tagIds[0], tagIds, ownerId, discount: 5 }),
    );
  const file = await source.download(`/api/stock/export?format=${format}&timeZone=Europe/Berlin`, {
    'Accept-Language': language,
  });

  for (const key of ['id', 'code'])
    expect(await runImport(source.user, file, { key })).toMatchObject({ unchanged: 3, errors: [] });

  const target = await tenantWithTags();
  expect(await runImport(target.user, file)).toMatchObject({ created: 3, errors: [] });
  const copies = await target.stored();
  for (const row of ROWS) {
    const copy = copies.find(({ code }) => code === row.code);
    expect(copy).toMatchObject({ ...row, kindId: target.tagIds[0], ownerId: target.userId });
    expect(copy.tags).toHaveLength(2);
  }
});

test('a reference whose label is shared or hidden survives an update', async () => {
  const { user, system, download, stored } = newTenant();
  const tags = [{ name: 'Twin' }, { name: 'Twin' }, { name: 'Top', isSecret: true }];
  const [, twin, secret] = await system(() => Tag.query().insert(tags));
  await system(() => items.create({ code: 'a', kindId: twin.id, tagIds: [twin.id, secret.id] }));
  await system(() => items.create({ code: 'b', kindId: secret.id }));
  const before = await stored();
  const file = await download('/api/stock/export');
  expect(String(file)).not.toContain('Top');
  expect(await runImport(user, file, { key: 'id' })).toMatchObject({ unchanged: 2, errors: [] });
  expect(await stored()).toEqual(before);
});

test('no cell is a formula, and a negative number stays a number', async () => {
  const { system, download } = newTenant();
  await system(() => items.create({ code: '=1+1', note: '-2+3', count: -5 }));
  const url = '/api/stock/export?columns=code,note,count';
  expect(parse(await download(url))[1]).toEqual(["'=1+1", "'-2+3", '-5']);
  const [sheet] = (await readXlsx(await download(`${url}&format=xlsx`))).sheets;
  expect(sheet.rows[1]).toEqual(['=1+1', '-2+3', -5]);
  expect([...(sheet.cells?.values() ?? [])].filter(({ formula }) => formula)).toEqual([]);
});

test('it has the rows and columns of the view, as far as the caller may see them', async () => {
  const { user, system, tenant } = newTenant();
  await runImport(user, 'code,state\nb1,paid\nb2,paid\nb3,pending\na,paid');
  await system(() => items.query().patch({ cost: '77.77' }));
  await runImport(newTenant().user, 'code,state\nb9,paid');
  const view = 'filter[state]=paid&search=b&sort=-code&columns=state,code';
  const { body, headers } = await user.get(`/api/stock/export?${view}`);
  expect(body).toBe('\ufeffStatus,Product\r\nPaid,b2\r\nPaid,b1\r\n');
  expect(headers['content-disposition']).toMatch(/^attachment; filename="?stock\.csv/);
  expect((await user.get('/api/stock/export')).body).not.toMatch(/cost|77\.77/);
  for (const query of ['columns=cost', 'format=pdf', 'filter[note]=a'])
    expect((await user.get(`/api/stock/export?${query}`)).status).toBe(422);
  const viewer = app.user({ tenant, permissions: [can.view] });
  expect((await viewer.get('/api/stock/export')).status).toBe(403);
});

test('an export goes on past one batch, and breaks off if a later one fails', async () => {
  const { system, download } = newTenant();
  const rows = Array.from({ length: 1200 }, (_, n) => ({ code: `c${n}` }));
  await system(() => items.query().insert(rows));
  expect(parse(await download('/api/stock/export?columns=code'))).toHaveLength(1201);

  hooks.beforeRead = ({ cursor }) => {
    if (cursor) throw new Error('The database is gone.');
  };
  for (const format of ['csv', 'xlsx'])
    await expect(download(`/api/stock/export?format=${format}`)).rejects.toThrow();
  expect(app.logs.filter(({ msg }) => msg === 'A download failed midway')).toHaveLength(2);
});

test('a cell that is too long for Excel is not cut short', async () => {
  const { system, download } = newTenant();
  await system(() => items.create({ code: 'a', note: 'x'.repeat(40_000) }));
  await expect(download('/api/stock/export?format=xlsx')).rejects.toThrow();
  expect(String(await download('/api/stock/export'))).toContain('x'.repeat(40_000));
});
