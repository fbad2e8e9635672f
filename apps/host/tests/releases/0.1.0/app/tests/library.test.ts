import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AuditLog, AuditQuery } from '@mortise/audit-logs/contracts';
import { JobControl, JobQuery } from '@mortise/background-jobs/contracts';
import { Inventory, ProductOut } from '@mortise/catalog/contracts';
import { createApp, Health, Observer, provide, Secrets } from '@mortise/core';
import { ListQuery } from '@mortise/core/contracts';
import {
  afterCommit,
  type Change,
  ConstraintError,
  currentDatabase,
  currentUserId,
  Database,
  independently,
  RowNotFoundError,
  raw,
  savepoint,
  TenantError,
  unitOfWork,
  VersionConflictError,
  withTenant,
  withUser,
} from '@mortise/db';
import { MailHistory } from '@mortise/email/contracts';
import { FlagControl, OverrideInput } from '@mortise/feature-flags/contracts';
import { Files } from '@mortise/file-storage/contracts';
import { Languages } from '@mortise/localization/contracts';
import { OrderCreate, OrderPlaced, Orders } from '@mortise/orders/contracts';
import { Permissions, Roles } from '@mortise/permissions/contracts';
import { RateLimits } from '@mortise/rate-limiting/contracts';
import { SettingEditor } from '@mortise/settings/contracts';
import { Members, TenantCreated, Tenants } from '@mortise/tenants/contracts';
import { type TestClient, testApp } from '@mortise/testing';
import { UserCreate, UserCreated, Users } from '@mortise/users/contracts';
import { expect, onTestFinished, test, vi } from 'vitest';
import { books, loans } from '../src/book-service.ts';
import { BookCount, BookLent, can, feed, loanDays, lookups } from '../src/contracts.ts';
import library from '../src/module.ts';

const directory = join(import.meta.dirname, '..');
execFileSync(process.execPath, [join(directory, 'build.ts')]);

const changes: Change[] = [];
const observer = provide(Observer, {}, () => ({ onChanges: (each) => changes.push(...each) }));
const READY_MODULES =
  'audit-logs background-jobs catalog email feature-flags file-storage localization orders permissions rate-limiting settings tenants users';
const environment = { KIOSK_TOKEN: 'the-token-of-the-kiosk', MORTISE_APP_NAME: 'Town library' };
const app = await testApp(import.meta.dirname, {
  with: [
    { name: 'watcher', provides: [observer] },
    ...READY_MODULES.split(' ').map((name) => `@mortise/${name}`),
  ],
  environment,
});
const until = (check: () => Promise<void>) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const librarian = (tenant: string) =>
  app.user({ id: 'ada', tenant, permissions: [can.view, can.edit] });

async function addBook(client: TestClient, title: string, price = '20'): Promise<string> {
  const { status, body } = await client.post('/api/books', { title, price });
  expect(status).toBe(201);
  return String(body.id);
}

test('books are validated, versioned, listed, soft-deleted and confined to their tenant', async () => {
  const client = librarian('crud');
  const id = await addBook(client, 'Emma', '5');
  await addBook(client, 'Ulysses');
  expect(await client.post('/api/books', { price: '1.234' })).toMatchObject({
    status: 422,
    body: { code: 'invalid', errors: { title: [expect.any(String)], price: [expect.any(String)] } },
  });
  expect((await client.post('/api/books', { title: 'Emma', price: '1' })).status).toBe(409);
  expect((await client.patch(`/api/books/${id}`, { price: '6', version: 1 })).body).toMatchObject({
    price: '6.00',
    version: 2,
    createdBy: 'ada',
  });
  expect(await client.patch(`/api/books/${id}`, { price: '7', version: 1 })).toMatchObject({
    status: 409,
    body: { expectedVersion: 1, actualVersion: 2 },
  });
  expect((await client.get('/api/books?sort=-price&pageSize=1')).body).toMatchObject({
    items: [{ title: 'Ulysses' }],
    totalCount: 2,
  });
  expect((await client.get('/api/books?search=emm')).body.totalCount).toBe(1);
  expect((await client.get('/api/v2/books/picks')).body).toEqual([{ title: 'Emma' }]);
  expect((await client.get('/library-export/titles')).body).toBe('crud: Emma,Ulysses');
  expect(await librarian('other').delete(`/api/books/${id}`)).toMatchObject({
    status: 404,
    body: { code: 'library.not_found', detail: 'There is no such book.' },
  });
  expect((await client.get('/api/books/report')).body).toEqual({
    count: '2 books',
    branches: ['Town library'],
    hasFeed: false,
  });
  expect((await client.delete(`/api/books/${id}`)).status).toBe(204);
  expect((await client.get('/api/books/report')).body.count).toBe('One book');
  expect(await app.run(() => books.restore(id), 'crud')).toMatchObject({ isDeleted: false });
  expect(changes.filter(({ entityId }) => entityId === id).map(({ action }) => action)).toEqual([
    'created',
    'updated',
    'deleted',
    'restored',
  ]);
  const query = AuditQuery.parse({ entityId: id });
  expect((await app.run(() => app.get(AuditLog).page(query), 'crud')).totalCount).toBe(4);
});

test('permissions, flags, rate limits and a custom authenticator guard the routes', async () => {
  const kiosk = app.anonymous().with({ authorization: `Bearer ${environment.KIOSK_TOKEN}` });
  expect((await app.anonymous().get('/api/books')).status).toBe(401);
  expect(await kiosk.get('/api/books')).toMatchObject({
    status: 200,
    headers: { 'x-library': 'open' },
  });
  expect((await kiosk.post('/api/books', {})).status).toBe(403);
  expect((await kiosk.get('/api/books/report?level=platform')).status).toBe(403);
  expect((await app.admin().get('/api/books/report?level=platform')).status).toBe(200);

  expect((await kiosk.get('/api/books/feed')).status).toBe(404);
  const override = OverrideInput.parse({ target: 'tenant', targetId: 'default', percentage: 100 });
  await app.run(() => app.get(FlagControl).set(feed.key, override));
  expect((await kiosk.get('/api/books/feed')).body).toMatchObject({ nextCursor: null });

  const { body } = await kiosk.get('/api/books/about');
  expect(body.permissions).toEqual(expect.arrayContaining(Object.values(can)));
  expect(await app.get(Secrets).unseal('library.ticket', String(body.ticket))).toEqual({ seat: 7 });
  expect((await kiosk.get('/api/books/about')).status).toBe(429);
  await app.run(() => app.get(RateLimits).tune(lookups.key, { limit: 100, seconds: 60 }));
  expect((await kiosk.get('/api/books/about')).status).toBe(200);
  expect(await app.findAccessHoles()).toEqual([]);
});

test('a loan publishes an event, and jobs send its mail and withdraw the book', async () => {
  const client = librarian('loans');
  const inTenant = <T>(work: () => Promise<T>) => app.run(work, 'loans');
  const id = await addBook(client, 'Emma');
  await inTenant(() => app.get(SettingEditor).set('tenant', loanDays.key, 21));
  const lend = (more = {}) =>
    client.post(`/api/books/${id}/loans`, { email: 'reader@example.com', ...more });
  expect((await lend({ until: '2020-01-01T00:00:00Z' })).body.code).toBe('in_the_past');
  expect((await lend()).status).toBe(204);
  expect((await lend()).body.code).toBe('library.lent');
  expect(app.published(BookLent)).toEqual([{ title: 'Emma', email: 'reader@example.com' }]);
  await client.post(`/api/books/${id}/withdrawal`);
  await until(async () => {
    const jobs = await inTenant(() =>
      app.get(JobControl).page(JobQuery.parse({ state: 'completed' })),
    );
    expect(jobs.items.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['library.confirm', 'library.withdraw']),
    );
  });
  expect((await client.get('/api/books')).body.totalCount).toBe(0);
  const history = app.get(MailHistory);
  const { items } = await inTenant(() => history.page('tenant', ListQuery.parse({})));
  expect(await inTenant(() => history.get('tenant', items[0]?.id ?? ''))).toMatchObject({
    subject: 'You borrowed Emma',
    html: expect.stringContaining('21 days'),
  });
});

test('views send their props, actions redirect, and the built pages are served', async () => {
  const client = librarian('pages');
  const first = await client.page('/books', 'library/browse');
  expect(first).toMatchObject({ deferredProps: { side: ['count'] } });
  expect(first.props).toMatchObject({
    heading: 'Books',
    shell: { menus: { appSidebar: [{ href: '/books' }] } },
  });
  expect(first.props.shelf).toEqual({ names: ['A'], floor: 2 });
  expect((await client.submit('POST', '/books', {})).props.errors).toHaveProperty('title');
  const saved = await client.submit('POST', '/books?next=//example.com', {
    title: 'Emma',
    price: '5',
  });
  expect(saved.url).toBe('/books');
  expect(JSON.stringify(saved.flash)).toContain('Saved Emma.');
  expect((await client.submit('POST', '/books/card')).flash).toHaveProperty('card');
  const partial = client.with({
    'X-Inertia-Partial-Component': 'library/browse',
    'X-Inertia-Partial-Data': 'count',
  });
  expect((await partial.page('/books')).props).toMatchObject({ count: 1, heading: 'Books' });

  const manifest = JSON.parse(readFileSync(join(directory, 'dist/manifest.json'), 'utf8'));
  expect(Object.keys(manifest.pages)).toEqual(['library/browse', 'library/edit']);
  expect((await client.get(`/_content/library/${manifest.entry}`)).body).toContain('library/card');
});

test('the data layer works without the rest, in units of work', async () => {
  const database = new Database({ url: app.database.url, poolSize: 2 });
  onTestFinished(() => database.close());
  const inUnit = <T>(work: () => Promise<T>) =>
    database.run(() => withTenant('data', () => withUser('ada', () => unitOfWork(work))));
  const committed = vi.fn();
  const failing = inUnit(async () => {
    await independently(() => books.create({ title: 'Stays', price: '1', tags: ['old'] }));
    await books.create({ title: 'Rolled back', price: '1' });
    await afterCommit(committed);
    throw new Error('Roll back');
  });
  await expect(failing).rejects.toThrow('Roll back');
  expect(committed).not.toHaveBeenCalled();
  await inUnit(async () => {
    const book = await books.query().first().throwIfNotFound();
    expect(book).toMatchObject({ title: 'Stays', tags: ['old'], createdBy: currentUserId() });
    await expect(savepoint(() => books.create({ title: 'Stays', price: '1' }))).rejects.toThrow(
      ConstraintError,
    );
    await books.query().patch({ copies: raw('copies + 1') });
    await expect(books.update(book.id, { price: '2', version: 1 })).rejects.toThrow(
      VersionConflictError,
    );
    await expect(loans.get(book.id)).rejects.toThrow(RowNotFoundError);
    expect((await currentDatabase().query('select copies from library.book')).rows).toEqual([
      { copies: 2 },
    ]);
    await afterCommit(committed);
  });
  expect(committed).toHaveBeenCalledOnce();
  await expect(database.run(() => books.list())).rejects.toThrow(TenantError);
});

test("the ready modules' services work, and so do seeders, commands and health checks", async () => {
  const host = await createApp({
    modules: app.modules.map((module) => module.package ?? module.definition),
    environment: {
      ...environment,
      DATABASE_URL: app.database.url,
      LOG_LEVEL: 'silent',
      MORTISE_ROLE: 'web',
      MORTISE_MULTI_TENANT: 'true',
      MORTISE_DATA_DIR: app.dataDirectory,
      MORTISE_SECRET: 'a secret that serves only these tests',
    },
  });
  onTestFinished(() => host.stop());
  await host.start({ hooks: false });
  await app.run(() => app.get(Tenants).create({ slug: 'town', name: 'Town' }));
  expect(app.published(TenantCreated)).toEqual([{ slug: 'town' }]);
  const input = UserCreate.parse({
    email: 'bo@example.com',
    name: 'Bo',
    password: 'a password for tests',
  });
  const user = await app.run(() => app.get(Users).create(input), 'town');
  expect(app.published(UserCreated)).toContainEqual({ userId: user.id, tenantId: 'town' });
  const product = ProductOut.parse(
    (await app.admin({ tenant: 'town' }).post('/api/v1/products', { name: 'Bag', price: '3' }))
      .body,
  );
  await app.run(
    () => app.get(Orders).create(OrderCreate.parse({ customerEmail: user.email, total: 3 })),
    'town',
  );
  expect(app.logs).toContainEqual(
    expect.objectContaining({ msg: 'Seen', ...app.published(OrderPlaced)[0] }),
  );

  const asAdmin = { tenantId: 'town', user: { id: 'root', name: 'Root', isAdmin: true } };
  await host.run(async () => {
    const role = await host
      .get(Roles)
      .create('tenant', { name: 'Reader', permissions: [can.view] });
    await host.get(Roles).assign('tenant', user.id, { roleIds: [role.id], permissions: [] });
    await host.get(Languages).choose(user.id, 'de');
  }, asAdmin);
  for (const seeder of library.seeders ?? []) await host.run(seeder, asAdmin);
  await host.run(async () => {
    expect(await host.get(Members).has(user.id)).toBe(true);
    expect(await host.get(Permissions).userCan(user.id, can.view)).toBe(true);
    expect(await host.get(Languages).of(user.id)).toBe('de');
    expect(await host.get(Inventory).check([{ productId: product.id, quantity: 1 }])).toBe(false);
    const content = (async function* () {
      yield Buffer.from('Notes');
    })();
    expect(await host.get(Files).save({ name: 'notes.txt', content })).toMatchObject({ size: 5 });
    const given = { options: { label: 'Titles' }, counter: host.get(BookCount) };
    expect(await library.commands?.count?.handle(given)).toBe('Titles: 1');
  }, asAdmin);
  expect(await host.get(Health).check()).toContainEqual(
    expect.objectContaining({ module: 'library', name: 'shelves', healthy: true }),
  );
});
