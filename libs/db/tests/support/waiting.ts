import { expect, vi } from 'vitest';

const countOf = async (context, condition) =>
  (
    await context.peek(
      `select count(*)::int from pg_stat_activity
       where datname = current_database() and pid <> pg_backend_pid() and ${condition}`,
    )
  )[0].count;

const reaches = (context, condition, count) =>
  vi.waitFor(async () => expect(await countOf(context, condition)).toBe(count), {
    timeout: 20_000,
    interval: 20,
  });

/** Resolves once a statement waits for another's lock. */
export const untilBlocked = (context) => reaches(context, `wait_event_type = 'Lock'`, 1);

/** Resolves once this many statements are in `pg_sleep`. */
export const untilSleeping = (context, count) => reaches(context, `wait_event = 'PgSleep'`, count);
