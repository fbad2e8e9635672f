import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { Entry } from '../src/models/entry.ts';

const app = await testApp(import.meta.dirname);

test('an evening in New York belongs to its day, in the list and in the export', async () => {
  const evening = { at: new Date('2026-03-08T23:30-04:00'), kind: 'event', action: 'late.evening' };
  await app.run(() => Entry.query().insert(evening), 'days');
  const admin = app.admin({ tenant: 'days' });
  const day = 'from=2026-03-08&to=2026-03-08';
  const countOf = async (query) => (await admin.get(`/api/audit-logs?${query}`)).body.totalCount;
  expect(await countOf(`${day}&timeZone=America/New_York`)).toBe(1);
  expect(await countOf('from=2026-03-09&timeZone=America/New_York')).toBe(0);
  expect(await countOf(day)).toBe(0);
  const exported = await admin.get(`/api/audit-logs/export?${day}&timeZone=America/New_York`);
  expect(exported.body).toContain('late.evening');
});

test('an unknown time zone is refused', async () => {
  expect(await app.admin().get('/api/audit-logs?timeZone=Mars/Olympus')).toMatchObject({
    status: 422,
    body: { errors: { timeZone: ['Name a time zone, such as Europe/Berlin.'] } },
  });
});
