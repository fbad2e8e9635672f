import { join } from 'node:path';
import { asSystem, endpoint } from '@mortise/core';
import { readPackage } from '@mortise/core/tooling';
import { testApp } from '@mortise/testing';
import { createTestDatabase } from '@mortise/testing/database';
import { afterAll, describe, expect, test } from 'vitest';
import { Ticket } from '../../../tools/testing/tests/fixtures/helpdesk/src/models/ticket.ts';

const helpdesk = readPackage(
  join(import.meta.dirname, '../../../tools/testing/tests/fixtures/helpdesk'),
);
const failing = endpoint({
  route: 'POST /',
  anyUser: true,
  handle: () =>
    asSystem('Close all tickets', async () => {
      await Ticket.query().delete();
      throw new Error('Roll back.');
    }),
});
const options = { with: [helpdesk, { name: 'failing', endpoints: [failing] }] };
const ownDatabase = await createTestDatabase();
afterAll(() => ownDatabase.drop());
const apps = {
  'in the same database': await testApp(import.meta.dirname, options),
  'in a database of its own': await testApp(import.meta.dirname, {
    ...options,
    environment: { MORTISE_DATABASE_URL_AUDIT_LOGS: ownDatabase.url },
  }),
};

describe.each(Object.keys(apps))('the log %s', (name) => {
  const app = apps[name];

  async function setUp(tenant) {
    const manager = app.admin({ tenant });
    const ada = app.user({ id: 'ada', name: 'Ada', tenant, permissions: ['audit-logs.*'] });
    app.user({ id: 'bob', name: 'Bob', tenant });
    const open = async (subject, assigneeId) =>
      (await manager.post('/api/helpdesk', { subject, assigneeId, note: 'Internal' })).body.id;
    return { manager, ada, own: await open('Mine', 'ada'), other: await open('Private', 'bob') };
  }
  const read = async (client, query = '') => (await client.get(`/api/audit-logs?${query}`)).body;

  test('lists, counts, searches and exports have only the changes of visible rows', async () => {
    const { manager, ada, own, other } = await setUp('lists');
    await app.insertSample('comment', 'lists', { ticketId: other, text: 'Private' });
    expect(await read(ada, 'kind=change')).toMatchObject({
      items: [{ entityId: own }],
      totalCount: 1,
    });
    expect((await read(ada, `entityId=${own}`)).totalCount).toBe(1);
    expect((await read(ada, `entityId=${other}`)).totalCount).toBe(0);
    expect((await read(ada, 'entityId=no-uuid')).totalCount).toBe(0);
    expect((await read(ada, `search=${other}`)).totalCount).toBe(0);
    expect((await read(ada, 'entity=helpdesk.comment')).totalCount).toBe(0);
    expect((await read(manager, 'kind=change')).totalCount).toBe(3);
    const csv = (await ada.get('/api/audit-logs/export')).body;
    expect(csv).toContain('Mine');
    expect(csv).not.toMatch(/Private|Internal/);
  });

  test('a hidden field is left out, and an event about a hidden row has only its id', async () => {
    const { manager, ada, own, other } = await setUp('values');
    expect((await read(ada, `entityId=${own}`)).items[0].after).toEqual({
      subject: 'Mine',
      number: 1,
      assigneeId: 'ada',
    });
    expect((await read(manager, `entityId=${own}`)).items[0].after.note).toBe('Internal');
    expect((await read(ada, 'kind=event')).items.map(({ after }) => after)).toEqual([
      { ticketId: other },
      { ticketId: own, subject: 'Mine' },
    ]);
  });

  test('history follows a row to its new owner and into the bin, and is closed once it is purged', async () => {
    const { manager, ada, other } = await setUp('moves');
    await manager.patch(`/api/helpdesk/${other}`, { subject: 'Private', assigneeId: 'ada' });
    await manager.delete(`/helpdesk/${other}`);
    expect((await read(ada, `entityId=${other}`)).items).toMatchObject([
      { action: 'deleted' },
      { action: 'updated', labels: { ada: 'Ada', bob: 'Bob' } },
      { action: 'created' },
    ]);
    await app.runAs({ tenant: 'moves', permissions: ['*'] }, () =>
      Ticket.query().where({ id: other }).hardDelete(),
    );
    expect(JSON.stringify(await read(ada))).not.toContain('Private');
    expect((await read(manager, `entityId=${other}`)).totalCount).toBe(4);
  });

  test('asSystem is recorded even though its work rolls back', async () => {
    const { manager, ada } = await setUp('system');
    const { body } = await ada.post('/api/failing');
    expect((await read(manager)).items[0]).toMatchObject({
      kind: 'event',
      action: 'core.asSystem',
      userName: 'Ada',
      requestId: body.requestId,
      after: { reason: 'Close all tickets' },
    });
    expect((await manager.get('/api/helpdesk')).body.totalCount).toBe(2);
  });
});
