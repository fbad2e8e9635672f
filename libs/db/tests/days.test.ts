import { expect, test } from 'vitest';
import { startOfDay, startOfNextDay } from '../src/schema/columns/days.ts';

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
