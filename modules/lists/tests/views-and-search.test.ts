import { currentKnex } from '@mortise/db';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { SavedView } from '../src/models/saved-view.ts';
import { deskApp, hooks, Note, newDesk } from './tickets.ts';

const app = await deskApp();
const VIEWS = '/api/lists/inbox/views';
const namesFor = async (client) => (await client.get(VIEWS)).body.map(({ name }) => name);

test('every endpoint and model is protected', async () => {
  expect(await app.findAccessHoles()).toEqual([]);
});

describe('saved views', () => {
  test("a view is its owner's, unless it is shared with the tenant", async () => {
    const { ada, user } = await newDesk(app);
    const lead = user('lea', ['inbox.view', 'lists.shareViews']);
    const { body: own } = await ada.post(VIEWS, { name: 'Mine', query: 'search=a' });
    const shared = { name: 'Ours', query: 'sort=subject', isShared: true };
    expect((await ada.post(VIEWS, shared)).status).toBe(403);
    const { body: ours } = await lead.post(VIEWS, shared);

    expect(await namesFor(ada)).toEqual(['Mine', 'Ours']);
    expect(await namesFor(lead)).toEqual(['Ours']);
    expect(await namesFor((await newDesk(app)).ada)).toEqual([]);
    expect((await user('eve', []).get(VIEWS)).status).toBe(403);

    expect((await lead.delete(`${VIEWS}/${own.id}`)).status).toBe(404);
    expect((await ada.delete(`${VIEWS}/${ours.id}`)).status).toBe(403);
    await ada.delete(`${VIEWS}/${own.id}`);
    await lead.delete(`${VIEWS}/${ours.id}`);
    expect(await namesFor(ada)).toEqual([]);
  });

  test('saving under the same name replaces a view, also from two tabs at once', async () => {
    const { ada } = await newDesk(app);
    const save = (query) => ada.post(VIEWS, { name: 'Open', query });
    await Promise.all([save('search=a'), save('search=b')]);
    await save('search=c&page=3&pageSize=50&cursor=x');
    expect((await ada.get(VIEWS)).body).toMatchObject([{ query: 'search=c&pageSize=50' }]);
  });

  test('a query that the list refuses is not saved', async () => {
    const { ada } = await newDesk(app);
    const { status, body } = await ada.post(VIEWS, { name: 'Bad', query: 'filter[gone]=1' });
    expect(status).toBe(422);
    expect(body.detail).toContain('filter[gone]');
  });

  test('a view opens without what is gone, or is hidden from the caller', async () => {
    const { user, system } = await newDesk(app);
    const gone = 'filter[gone]=1&filter[state]=closed&sort=-gone&filter[cost][gte]=1&deleted=only';
    const queryString = `search=a&${gone}&columns=gone,subject,cost`;
    await system(() => SavedView.query().insert({ list: 'inbox', name: 'Old', queryString }));
    const { body } = await user('bob', ['inbox.view']).get(VIEWS);
    expect(body).toMatchObject([{ query: 'search=a&columns=subject', isOutdated: true }]);
  });

  test('the number of views is limited', async () => {
    const { ada, system } = await newDesk(app);
    const view = (_, index) => ({
      list: 'inbox',
      userId: 'ada',
      name: `${index}`,
      queryString: '',
    });
    await system(() => SavedView.query().insert(Array.from({ length: 50 }, view)));
    expect((await ada.post(VIEWS, { name: 'New', query: '' })).body.code).toBe(
      'lists.too_many_views',
    );
    expect((await ada.post(VIEWS, { name: '7', query: '' })).status).toBe(200);
  });
});

describe('searching all lists', () => {
  const find = async (client) => (await client.get('/api/lists/search?search=printer')).body;
  async function printers() {
    const desk = await newDesk(app, [
      { subject: 'Printer jam' },
      { subject: 'Printer', ownerId: 'bob' },
      {},
    ]);
    await desk.system(() => Note.query().insert({ text: 'Order a printer' }));
    return desk;
  }

  afterEach(() => {
    hooks.beforeNotes = async () => {};
  });

  test("it finds what the caller's tenant, permissions and policies allow", async () => {
    await printers();
    const { ada, user, ids } = await printers();
    expect(await find(ada)).toMatchObject({
      items: [{ label: 'Printer jam', href: `/inbox/${ids[0]}` }, { label: 'Order a printer' }],
      incomplete: [],
    });
    expect((await find(user('bob', ['inbox.view']))).items).toMatchObject([{ label: 'Printer' }]);
    expect((await find(user('ada', []))).items).toEqual([]);
  });

  test('a list that fails is named, and the others answer', async () => {
    const { ada } = await printers();
    hooks.beforeNotes = () => currentKnex().raw('select 1 / 0');
    expect(await find(ada)).toMatchObject({
      items: [{ label: 'Printer jam' }],
      incomplete: ['All'],
    });
  });

  test("a slow list's statement is cancelled, and the others answer", async () => {
    const { ada, system } = await printers();
    hooks.beforeNotes = () => currentKnex().raw('select pg_sleep(600)');
    expect(await find(ada)).toMatchObject({
      items: [{ label: 'Printer jam' }],
      incomplete: ['All'],
    });
    const sleeping = `select from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'`;
    await vi.waitFor(
      async () => expect((await system(() => currentKnex().raw(sleeping))).rowCount).toBe(0),
      10_000,
    );
  });
});
