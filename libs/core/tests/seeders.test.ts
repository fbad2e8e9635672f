import { createApp, provide, Seeders, TenantResolver, using } from '@mortise/core';
import { currentDatabase, currentTenantId, currentUserId } from '@mortise/db';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { useApp } from './support.ts';

const base = await useApp([]);
const query = (text, values) => currentDatabase().query(text, values);
await base.run(() => query('create table mortise.note (id serial, text text)'));
beforeEach(() => base.run(() => query('truncate mortise.note, mortise.seeder_run')));

const write = (text) =>
  query('insert into mortise.note (text) values ($1)', [`${text} ${currentTenantId() ?? '-'}`]);
const note = (text) => using({}, () => write(text));
const notes = async () => {
  const { rows } = await base.run(() => query('select text from mortise.note order by id'));
  return rows.map(({ text }) => text);
};

/** Starts a host on the shared database. With `tenants`, tenancy is on. */
async function start(definition, { tenants, hooks, logs = [] } = {}) {
  const resolver = provide(TenantResolver, {}, () => ({ resolve() {}, ...tenants }));
  const app = await createApp({
    modules: [{ name: 'garden', ...definition }],
    provides: tenants ? [resolver] : [],
    environment: { DATABASE_URL: base.database.url, MORTISE_MULTI_TENANT: String(!!tenants) },
    logTo: { write: (line) => logs.push(line) },
  });
  onTestFinished(() => app.stop());
  await app.start({ hooks });
  return app;
}

test('each runs once, in order, and one that is added later runs then', async () => {
  const garden = {
    databaseSeeders: { soil: note('soil') },
    tenantSeeders: { soil: note('bed') },
    seeders: [note('sample')],
  };
  await start(garden, { hooks: false });
  expect(await notes()).toEqual([]);
  await start({ ...garden, onStart: note('start') });
  await start({ ...garden, tenantSeeders: { ...garden.tenantSeeders, roses: note('roses') } });
  expect(await notes()).toEqual(['soil -', 'start default', 'bed default', 'roses default']);
});

test('of two hosts that start together, one waits for the other', async () => {
  const untilOtherWaits = () =>
    vi.waitFor(
      async () => {
        const { rowCount } = await query(
          `select from pg_locks join pg_database on oid = database
           where datname = current_database() and locktype = 'advisory' and not granted`,
        );
        expect(rowCount).toBe(1);
      },
      { timeout: 20_000, interval: 10 },
    );
  const { promise: began, resolve } = Promise.withResolvers();
  const soil = using({}, async () => {
    resolve();
    await write('soil');
    await untilOtherWaits();
  });
  const garden = { databaseSeeders: { soil }, tenantSeeders: { bed: note('bed') } };
  await Promise.all([start(garden), began.then(() => start(garden))]);
  expect(await notes()).toEqual(['soil -', 'bed default']);
});

test('a seeder whose connection dies leaves nothing, and runs at the next boot', async () => {
  const dying = using({}, async () => {
    await write('half');
    await query('select pg_terminate_backend(pg_backend_pid())');
  });
  await expect(start({ databaseSeeders: { soil: dying } })).rejects.toThrow(
    'The seeder "soil" of garden failed for the database',
  );
  await start({ databaseSeeders: { soil: note('soil') } });
  expect(await notes()).toEqual(['soil -']);
});

test('a failure names the tenant and undoes its seeders, and the next boot goes on there', async () => {
  const tenants = { listIds: () => ['north', 'south'] };
  const picky = using({}, () => {
    if (currentTenantId() === 'south') throw new Error('Too dry.');
  });
  await expect(start({ tenantSeeders: { bed: note('bed'), picky } }, { tenants })).rejects.toThrow(
    /"picky" of garden failed for the tenant "south".*Too dry/,
  );
  expect(await notes()).toEqual(['bed north']);
  await start({ tenantSeeders: { bed: note('bed'), picky: note('fixed') } }, { tenants });
  expect(await notes()).toEqual(['bed north', 'bed south', 'fixed south']);
});

test("an app's own tenant is seeded as nobody, in the caller's unit of work", async () => {
  const logs = [];
  const bed = using({}, () => write(`by ${currentUserId() ?? 'nobody'} in`));
  const app = await start({ tenantSeeders: { bed } }, { tenants: {}, logs });
  expect(logs.join()).toContain('Nothing lists the tenants');
  const seed = () => app.get(Seeders).seedTenant('east');
  const undone = app.run(() => seed().then(() => Promise.reject(new Error('No payment.'))));
  await expect(undone).rejects.toThrow('No payment.');
  expect(await notes()).toEqual([]);
  await app.run(() => seed().then(seed), { user: { id: 'ada', name: 'Ada' }, tenantId: 'west' });
  expect(await notes()).toEqual(['by nobody in east']);
  await expect(app.run(() => app.get(Seeders).seedTenant(''))).rejects.toThrow('needs a tenant id');
});
