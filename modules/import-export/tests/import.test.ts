import { DatabaseUnavailableError } from '@mortise/db';
import { afterEach, expect, test, vi } from 'vitest';
import { Batch } from '../src/models/batch.ts';
import { Chunk } from '../src/models/chunk.ts';
import { Import } from '../src/models/import.ts';
import { can, grants, hooks, Item, items, stockApp, Tag } from './stock.ts';
import { answer, runImport, settled, upload } from './support.ts';

const { app, newTenant } = await stockApp();
const codes = (count, note = '') =>
  `code,note\n${Array.from({ length: count }, (_, n) => `c${n},${note}`).join('\n')}`;
/** Rows this long go twelve to a batch. */
const LONG = 'x'.repeat(45_000);

afterEach(() => {
  hooks.beforeCreate = () => {};
});

test('orders go through their own schema and service', async () => {
  const { user } = newTenant();
  const file = 'Customer email,Total\nMax@Müller.de,"19,90"\nnobody,-1\n';
  expect(await runImport(user, file, {}, '/api/orders')).toMatchObject({
    state: 'done',
    created: 1,
    errors: [
      { row: 3, field: 'customerEmail', column: 'Customer email' },
      { row: 3, field: 'total' },
    ],
  });
  expect((await user.get('/api/orders')).body.items).toMatchObject([
    { customerEmail: 'max@xn--mller-kva.de', total: '19.90' },
  ]);
});

test('a failed row is undone, and its download imports once it is corrected', async () => {
  const { user, stored } = newTenant();
  const result = await runImport(user, 'code,count,Extra\na,1\nrefused,-2,=1+1\na,3\nb,x\nc,4');
  expect(result).toMatchObject({ state: 'done', created: 2, failed: 3 });
  expect(result.columns.at(-1)).toMatchObject({ name: 'Extra', field: null });
  expect((await stored()).map(({ number }) => number)).toEqual([1, 2]);

  const { body } = await user.get(`/api/imports/${result.id}/failed-rows`);
  expect(body.split('\r\n')).toEqual([
    '\ufeffImport row,Import error,code,count,Extra',
    expect.stringMatching(/^3,.+,refused,-2,'=1\+1$/),
    expect.stringMatching(/^4,code: .+,a,3,$/),
    expect.stringMatching(/^5,count: “x” is not a number.*,b,x,$/),
    '',
  ]);
  const corrected = body.replace(',refused', ',d').replace(',a,', ',e,').replace('b,x', 'b,5');
  expect(await runImport(user, corrected)).toMatchObject({ created: 3, failed: 0 });
});

test('failed rows keep their separator, and their values mean the same in a file of their own', async () => {
  const { user, stored } = newTenant();
  const failedRows = async ({ id }) => (await user.get(`/api/imports/${id}/failed-rows`)).body;
  const file = 'code;weight;day\na;1,50;24/03/2027\nrefused;2,500;03/04/2027\nb;x;\nc;1;;extra';
  const first = await failedRows(await runImport(user, file));
  expect(first).toMatch(/;c;1;;extra\r\n$/);

  const corrected = first.replace(';refused', ';d').replace(';b;x', ';b;3.5');
  const second = await runImport(user, corrected);
  expect(second).toMatchObject({ state: 'done', created: 2, failed: 1 });
  expect(await stored()).toContainEqual(
    expect.objectContaining({ code: 'd', weight: '2.500', day: '2027-04-03' }),
  );
  expect(await failedRows(second)).toMatch(/^\ufeffImport row;Import error;code;weight;day\r\n/);
});

test('a row that repeats the headings is no record', async () => {
  expect(await runImport(newTenant().user, 'code,note\na,x\ncode,note\nb,y')).toMatchObject({
    created: 2,
    errors: [{ row: 3, message: 'The row repeats the headings.' }],
  });
});

test('an unknown option is named', async () => {
  const { user } = newTenant();
  const { id } = await runImport(user, 'code\na');
  const { body } = await user.patch(`/api/imports/${id}`, { Key: 'code' });
  expect(body.errors._form).toEqual([expect.stringContaining(': Key.')]);
});

test('a key updates only what the file has and changes', async () => {
  const { user, stored, system } = newTenant();
  await runImport(user, 'code,note,count,isActive\na,x,1,yes\nb,y,2,ja\nlocked,z,3,no');
  const file = 'code,count\n a ,\nb,2\nlocked,9\nnew,1\nnew,2';
  expect(await runImport(user, file, { key: 'code' })).toMatchObject({
    created: 1,
    updated: 2,
    unchanged: 1,
    errors: [{ row: 4 }],
  });
  expect(await stored()).toMatchObject([
    { code: 'a', note: 'x', count: null },
    { code: 'b', version: 1 },
    { code: 'locked', count: 3 },
    { code: 'new', count: 2 },
  ]);

  expect(await runImport(user, 'number,count\n2,7\n1.5,8', { key: 'number' })).toMatchObject({
    updated: 1,
    errors: [{ row: 3, message: expect.not.stringContaining('our side') }],
  });

  const { id } = await system(() => Item.query().findOne({ code: 'b' }));
  const other = newTenant();
  expect(await runImport(other.user, `id,code\n${id},mine`, { key: 'id' })).toMatchObject({
    created: 1,
    updated: 0,
  });
});

test('someone who may only edit is asked for a key, and creates nothing', async () => {
  const { user, system } = newTenant([can.view, can.edit]);
  await system(() => items.create({ code: 'a' }));
  const waiting = await runImport(user, 'code,count\na,1\nb,2');
  expect(await answer(user, waiting, waiting.questions[0].choices[0].options)).toMatchObject({
    created: 0,
    updated: 1,
    errors: [{ row: 3, column: 'code' }],
  });
});

test('references go by labels that the uploader may read', async () => {
  const { user, system, stored, userId } = newTenant();
  const tags = [
    { name: 'Red' },
    { name: 'Twin' },
    { name: 'Twin' },
    { name: 'Top', isSecret: true },
  ];
  const [red, twin, , secret] = await system(() => Tag.query().insert(tags));
  await newTenant().system(() => Tag.query().insert({ name: 'Foreign' }));
  const rows = [`a,red,Red; ${twin.id},ada,`, 'b,,,,a', 'c,Twin', 'd,Top', `e,${secret.id}`];
  const file = ['code,kind,tags,owner,parent', ...rows, 'f,Foreign', 'g,Re'].join('\n');

  const { errors } = await runImport(user, file);
  expect(errors.map(({ row, message }) => `${row} ${message.split(' ')[0]}`)).toEqual([
    '4 Several',
    '5 No',
    '6 No',
    '7 No',
    '8 No',
  ]);
  const [a, b] = await stored();
  expect(a).toMatchObject({ kindId: red.id, ownerId: userId });
  expect(a.tags.map(({ id }) => id).sort()).toEqual([red.id, twin.id].sort());
  expect(b.parentId).toBe(a.id);
});

test('several labels may be separated by commas, unless one label has them', async () => {
  const { user, system, stored } = newTenant();
  const names = ['Red', 'Blue', 'Red, Blue', 'Green'];
  const [red, , both, green] = await system(() =>
    Tag.query().insert(names.map((name) => ({ name }))),
  );
  await runImport(user, 'code,tags\na,"Red, Blue"\nb,"red,Green"');
  const tagIds = Object.fromEntries(
    (await stored()).map(({ code, tagIds: ids }) => [code, ids.toSorted()]),
  );
  expect(tagIds).toEqual({ a: [both.id], b: [red.id, green.id].toSorted() });
});

test('a review previews, takes corrections and starts once', async () => {
  const { user, stored } = newTenant();
  const file = 'code,Remark,seenAt\na,hello,2027-07-01 12:00\n,b,2027-03-28 02:30';
  const { id } = await runImport(user, file, { review: 'true', timeZone: 'Europe/Berlin' });
  const url = `/api/imports/${id}`;
  expect((await user.patch(url, { mapping: { Typo: 'note' } })).status).toBe(422);
  await user.patch(url, { mapping: { Remark: 'note' } });
  expect((await user.get(`${url}/preview`)).body.rows).toMatchObject([
    { action: 'created', cells: ['a', 'hello', expect.stringContaining('July 1, 2027')] },
    { action: 'failed', errors: [expect.stringContaining('clocks skip')] },
  ]);
  expect(await stored()).toEqual([]);

  await Promise.all([user.post(`${url}/start`), user.post(`${url}/start`)]);
  expect(await settled(user, id)).toMatchObject({ created: 1, failed: 1 });
  expect(await stored()).toMatchObject([{ note: 'hello', seenAt: new Date('2027-07-01T10:00Z') }]);
  expect((await user.patch(url, { key: 'id' })).status).toBe(409);
  expect((await user.post(`${url}/start`)).status).toBe(409);
});

test('another header row reads the file again', async () => {
  const { user, stored } = newTenant();
  const waiting = await runImport(user, 'code,note\nSKU,x\na,b', { review: 'true' });
  await answer(user, waiting, { headerRow: 2, mapping: { SKU: 'code' } });
  expect(await stored()).toMatchObject([{ code: 'a', note: null }]);
});

test('without a queue the request does not wait, and an outage can be resumed', async () => {
  const { user, stored } = newTenant();
  const { promise: outage, reject } = Promise.withResolvers();
  outage.catch(() => {});
  hooks.beforeCreate = ({ code }) => code === 'c14' && outage;
  const { body } = await upload(user, codes(30, LONG));
  const status = async () => (await user.get(`/api/imports/${body.id}`)).body;
  await vi.waitUntil(async () => (await status()).created >= 12, { timeout: 30_000 });

  reject(new DatabaseUnavailableError(new Error('gone')));
  const failed = await settled(user, body.id);
  expect(failed).toMatchObject({ state: 'failed', canResume: true });
  expect(await stored()).toHaveLength(failed.created);
  hooks.beforeCreate = () => {};
  expect(await answer(user, body, {})).toMatchObject({ state: 'done', created: 30, errors: [] });
});

test('an uploader who loses the permission imports no further batch', async () => {
  const { user, userId } = newTenant();
  hooks.beforeCreate = () => grants.set(userId, [can.view]);
  const { state, created } = await runImport(user, codes(30, LONG));
  expect(state).toBe('failed');
  expect(created).toBeLessThanOrEqual(12);
});

test('only the uploader reaches an import', async () => {
  const { user, tenant, userId } = newTenant();
  const { id } = await runImport(user, codes(1), { review: 'true' });
  const url = `/api/imports/${id}`;
  for (const other of [app.admin({ tenant }), app.admin({ id: userId, tenant: 'elsewhere' })]) {
    for (const path of ['', '/preview', '/failed-rows'])
      expect((await other.get(url + path)).status).toBe(404);
    expect((await other.post(`${url}/start`)).status).toBe(404);
    expect((await other.delete(url)).status).toBe(404);
  }
  const viewer = app.user({ id: userId, tenant, permissions: [can.view] });
  expect((await viewer.post(`${url}/start`)).status).toBe(403);
  expect((await upload(viewer, codes(1))).status).toBe(403);
  expect((await user.get('/api/imports/nonsense')).status).toBe(404);
});

test('the file goes when its import is done, and the rest when it expires', async () => {
  const { user, system } = newTenant();
  const count = (model) => system(() => model.query().resultSize());
  const { id } = await runImport(user, 'code\nrefused');
  expect(await count(Chunk)).toBe(0);
  expect(await count(Batch)).toBe(0);

  await system(() => Import.query().patch({ expiresAt: new Date(0) }));
  expect((await user.get(`/api/imports/${id}`)).status).toBe(404);
  await runImport(user, codes(1));
  expect(await count(Import)).toBe(1);
});

test('the template has the headings that the caller may write, in their language', async () => {
  const { user, download } = newTenant();
  const { body } = await user.with({ 'Accept-Language': 'de' }).get('/api/stock/import/template');
  expect(body).toMatch(/^\ufeffProdukt,/);
  expect(body).not.toMatch(/cost|discount|number/);
  const template = await download('/api/stock/import/template?format=xlsx');
  expect(await runImport(user, template)).toMatchObject({ state: 'done', total: 0 });
});

test('every endpoint and model is protected', async () => {
  expect(await app.findAccessHoles()).toEqual([]);
});
