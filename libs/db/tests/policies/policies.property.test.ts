import { unitOfWork } from '@mortise/db';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  caller,
  columnsOf,
  policySet,
  record,
  rulesForMortise,
  rulesForOracle,
  unordered,
  world,
} from './arbitraries.ts';
import { setPolicies, useDesk } from './desk.ts';
import { Oracle, Refusal } from './oracle.ts';
import { READS } from './reads.ts';
import { WRITES } from './writes.ts';

const KINDS = { ...READS, ...WRITES };
const desk = useDesk();

/** One call of each kind, in any order. */
const calls = fc
  .tuple(
    ...Object.entries(KINDS).map(([name, { values }]) =>
      record({ name: fc.constant(name), values, caller, isInUnit: fc.boolean() }),
    ),
  )
  .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }));

function predict(oracle, { name, values }) {
  try {
    return { result: KINDS[name].expected(oracle, values) };
  } catch (error) {
    if (error instanceof Refusal) return { codes: error.codes };
    throw error;
  }
}

/** In a unit of work the error is caught, so the unit commits whatever a refused call left behind. */
async function observe({ name, values, caller: who, isInUnit }) {
  let outcome = {};
  const attempt = async () => {
    outcome = await Promise.try(KINDS[name].run, values).then(
      (result) => ({ result }),
      (error) => ({ error }),
    );
  };
  await desk.as(who, isInUnit ? () => unitOfWork(attempt) : attempt).catch((error) => {
    outcome.error ??= error;
  });
  return outcome;
}

/** The oracle cannot know the ids that Mortise generates. */
function comparable(rowsByTable, before) {
  const entries = Object.entries(rowsByTable).map(([table, rows]) => {
    const isKnown = (id) => id.startsWith('0000') || before[table].some((row) => row.id === id);
    const described = rows.map((row) => ({
      ...columnsOf(row),
      id: isKnown(row.id) ? row.id : 'new',
      tenantId: row.tenantId,
      isDeleted: !!row.isDeleted,
    }));
    return [table, unordered(described)];
  });
  return Object.fromEntries(entries);
}

test('no call reads or changes a row against its policy', async () => {
  const succeeded = new Set();
  const refusals = new Set();

  async function check(call, policies, before) {
    const oracle = new Oracle(before, policies, call.caller);
    const expected = predict(oracle, call);
    const { result, error } = await observe(call);
    const after = call.name in READS && call.name !== 'rawSql' ? before : await desk.stored();
    const label = `${JSON.stringify(call)}\n${error?.message ?? ''}\n`;
    if (expected.codes) {
      expect(expected.codes, label).toContain(error?.code);
      expect(after, label).toEqual(before);
      refusals.add(error.code);
    } else {
      expect(error, label).toBeUndefined();
      expect(result, label).toEqual(expected.result);
      expect(comparable(after, before), label).toEqual(comparable(oracle.world, before));
      succeeded.add(call.name);
    }
    return after;
  }

  const property = fc.asyncProperty(
    policySet,
    world,
    calls,
    fc.boolean(),
    async (set, rows, sequence, hasFeed) => {
      // With a listener, writes compile to other SQL.
      const stopListening = hasFeed ? desk.db.onChange(() => {}) : undefined;
      setPolicies(rulesForMortise(set));
      await desk.load(rows);
      let stored = await desk.stored();
      for (const call of sequence) stored = await check(call, rulesForOracle(set), stored);
      stopListening?.();
    },
  );
  await fc.assert(property, {
    seed: 16,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 25),
    endOnFailure: true,
  });

  expect(Object.keys(KINDS).filter((name) => !succeeded.has(name))).toEqual(['rawSql']);
  expect([...refusals]).toEqual(
    expect.arrayContaining([
      'duplicate',
      'forbidden',
      'missing_reference',
      'not_found',
      'unsupported_query',
    ]),
  );
}, 1_200_000);
