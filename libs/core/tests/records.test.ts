import { Access, asSystem, endpoint, handleJob, Jobs, Observer, provide } from '@mortise/core';
import { defineEntity, defineJob, definePermissions, Member } from '@mortise/core/contracts';
import { checkModules } from '@mortise/core/tooling';
import {
  belongsTo,
  column,
  compose,
  currentKnex,
  definePolicy,
  defineTable,
  files,
  MultiTenant,
  ownedBy,
  Repository,
} from '@mortise/db';
import { beforeEach, expect, test } from 'vitest';
import { z } from 'zod';
import { useApp } from './support.ts';

const can = definePermissions('diary', ['readAll', 'pin']);
const EntryTable = defineTable('diary', 'entry', {
  author: column.text().nullable(),
  isPinned: column.boolean().default(false),
});
class Entry extends compose(EntryTable, MultiTenant) {}
definePolicy(Entry, {
  ...ownedBy('author', { unless: can.readAll }),
  fields: { isPinned: { write: can.pin } },
});

const entries = new Repository(Entry);
const Count = defineJob('diary.count', z.object({}));
const seen = { byJob: undefined, reasons: [] };
const open = (route, handle, more) =>
  endpoint({ route, public: true, returns: z.unknown(), handle, ...more });

const app = await useApp([
  {
    name: 'diary',
    permissions: can,
    provides: [
      provide(Observer, {}, () => ({ onSystemAccess: ({ reason }) => seen.reasons.push(reason) })),
    ],
    jobs: [handleJob(Count, {}, async () => Object.assign(seen, { byJob: await entries.count() }))],
    endpoints: [
      open('GET /', () => entries.count()),
      open('GET /:id', ({ params }) => entries.get(params.id)),
      open('POST /', ({ body }) => entries.create(body), { body: z.looseObject({}) }),
      open(
        'POST /system',
        ({ access, jobs }) =>
          asSystem('Count everything', async () => {
            await jobs.enqueue(Count, {});
            return { count: await entries.count(), canPin: access.can(can.pin) };
          }),
        { uses: { access: Access, jobs: Jobs } },
      ),
    ],
  },
]);
await app.run(() =>
  currentKnex().raw(
    'create schema diary create table entry (id uuid primary key, tenant_id text, author text, is_pinned bool default false)',
  ),
);

const world = {};
beforeEach(async () => {
  const tenant = crypto.randomUUID();
  world.tenant = tenant;
  world.ada = app.user({ id: 'ada', tenant });
  world.bob = app.user({ id: 'bob', tenant });
  await world.ada.post('/api/diary', {});
  world.ofBob = (await world.bob.post('/api/diary', {})).body;
  seen.reasons.length = 0;
});

test('a request runs as its user, with their permissions', async () => {
  const { ada, ofBob, tenant } = world;
  expect((await ada.get('/api/diary')).body).toBe(1);
  expect((await ada.get(`/api/diary/${ofBob.id}`)).status).toBe(404);
  expect((await app.user({ tenant, permissions: [can.readAll] }).get('/api/diary')).body).toBe(2);
});

test('a write against the policy is 403, and names the read-only field', async () => {
  expect(await world.ada.post('/api/diary', { author: 'bob' })).toMatchObject({
    status: 403,
    body: { code: 'forbidden' },
  });
  expect(await world.ada.post('/api/diary', { isPinned: true })).toMatchObject({
    status: 403,
    body: { errors: { isPinned: ['You may not do this.'] } },
  });
});

test('code without a user runs as nobody', async () => {
  expect(await app.run(() => entries.count(), world.tenant)).toBe(0);
});

test('asSystem lifts permissions and policies in its tenant, is observed, and ends at a job', async () => {
  expect((await world.ada.post('/api/diary/system')).body).toEqual({ count: 2, canPin: true });
  expect(seen.reasons).toEqual(['Count everything']);
  expect(seen.byJob).toBe(1);
});

test.for([
  ['entity-missing', { shop: belongsTo(defineEntity('shops.shop', { label: 'name' })) }],
  ['model-invalid', { owner: belongsTo(Member).onDelete('setNull') }],
  ['permission-undeclared', { scans: files({ view: 'drafts.veiw', edit: 'drafts.veiw' }) }],
])('the boot check reports %s', ([code, fields]) => {
  const { table } = defineTable('drafts', 'draft', fields, { global: true });
  const module = {
    name: 'drafts',
    definition: { name: 'drafts' },
    tables: [{ table, related: [], file: 'draft.ts' }],
    endpoints: [],
    catalogs: new Map(),
  };
  expect(checkModules([module])).toContainEqual(
    expect.objectContaining({ code, file: 'draft.ts' }),
  );
});
