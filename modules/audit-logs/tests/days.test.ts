import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { startOfDay, startOfNextDay } from '../src/days.ts';
import { Entry } from '../src/models/entry.ts';

const app = await testApp(import.meta.dirname);

test.for([
  ['an ordinary day', 'America/New_York', '2026-01-15', '2026-01-15T05:00Z', 24],
  ['a short day', 'America/New_York', '2026-03-08', '2026-03-08T05:00Z', 23],
  ['a long day', 'America/New_York', '2026-11-01', '2026-11-01T04:00Z', 25],
  ['a day without midnight', 'America/Santiago', '2026-09-06', '2026-09-06T04:00Z', 23],
  ['a day with two midnights', 'America/Havana', '2026-11-01', '2026-11-01T04:00Z', 25],
  ['a day that was skipped', 'Pacific/Apia', '2011-12-30', '2011-12-30T10:00Z', 0],
  ['a day under a legacy zone name', 'Asia/Calcutta', '2026-01-15', '2026-01-14T18:30Z', 24],
  ['a day in the default zone', 'UTC', '2026-01-15', '2026-01-15T00:00Z', 24],
])('%s in %s has the right start and length', ([, timeZone, day, start, hours]) => {
  expect(startOfDay(day, timeZone)).toEqual(new Date(start));
  expect(startOfNextDay(day, timeZone) - new Date(start)).toBe(hours * 3_600_000);
});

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
