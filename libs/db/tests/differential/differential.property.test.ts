import { acrossTenants, currentKnex, savepoint, unitOfWork } from '@mortise/db';
import * as fc from 'fast-check';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useDatabase } from '../support/shop.ts';
import { call } from './calls.ts';
import { CREATE_PLAIN_COPY, dataSet, load, storedRows } from './data.ts';

const IN_SCOPE = `create function in_scope(tenant text) returns boolean language sql
  return tenant = 'a' or current_setting('plain.all_tenants') = 'true'`;
const UNDO = new Error('undo');

/** For an upsert on another tenant's id, it depends on PostgreSQL's version which check is first. */
const codeOf = ({ code }) => (code === 'tenant_mismatch' ? 'duplicate' : code);

const settled = (promise) =>
  promise.then(
    (result) => ({ result }),
    (error) => (error.code ? { error: codeOf(error) } : Promise.reject(error)),
  );

describe.each([
  { feed: 'on', seed: 13 },
  { feed: 'off', seed: 14 },
])('with the change feed $feed', ({ feed, seed }) => {
  const shop = useDatabase();

  /** What a call returns and leaves in the tables. Nothing is committed. */
  async function throughMortise(run) {
    const observed = {};
    const observe = async () => {
      Object.assign(observed, await settled(savepoint(run)));
      observed.stored = (await acrossTenants(() => currentKnex().raw(storedRows('shop')))).rows;
      throw UNDO;
    };
    await expect(shop.in('a', () => unitOfWork(observe))).rejects.toBe(UNDO);
    return observed;
  }

  async function byHand(client, { sql, allTenants, isRefused }) {
    const query = async (text) => (await client.query(text)).rows;
    await query(`begin; set local plain.all_tenants = ${!!allTenants}; savepoint before`);
    const outcome = isRefused ? { error: 'unsupported_query' } : await settled(sql(query));
    if (outcome.error) await query('rollback to before');
    const stored = await query(storedRows('plain'));
    await query('rollback');
    return { ...outcome, stored };
  }

  test('the repository, Objection and hand-written SQL agree on random calls', async () => {
    const client = new pg.Client(shop.server.superuserUrl);
    await client.connect();
    onTestFinished(() => client.end());
    await client.query(`${CREATE_PLAIN_COPY}; ${IN_SCOPE}`);
    if (feed === 'on') onTestFinished(shop.db.onChange(() => {}));

    const outcomes = new Set();
    const property = fc.asyncProperty(
      dataSet,
      fc.array(call, { minLength: 10, maxLength: 10 }),
      async (data, calls) => {
        await load(client, data);
        for (const each of calls) {
          const expected = await byHand(client, each);
          outcomes.add(expected.error ?? 'result');
          for (const api of ['objection', 'repository'].filter((name) => each[name])) {
            expect(await throughMortise(each[api]), `${api}: ${each.label}`).toEqual(expected);
          }
        }
      },
    );
    await fc.assert(property, {
      seed,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 60),
      endOnFailure: true,
    });
    expect([...outcomes].sort()).toEqual([
      'duplicate',
      'in_use',
      'missing_reference',
      'result',
      'unsupported_query',
      'version_conflict',
    ]);
  }, 1_200_000);
});
