import { EventEmitter } from 'node:events';
import {
  column,
  compose,
  currentKnex,
  defineTable,
  MultiTenant,
  SoftDeletes,
  Versioned,
} from '@mortise/db';
import createKnex from 'knex';
import { Model, QueryBuilder } from 'objection';
import { beforeAll, describe, expect, test } from 'vitest';
import { REFUSED_METHODS } from '../src/compiler/refused-methods.ts';
import { SAMPLES, WITHOUT_SQL } from './support/builder-methods.ts';
import { useDatabase } from './support/shop.ts';

class Item extends compose(
  defineTable('depot', 'item', {
    note: column.text().nullable(),
    count: column.integer().nullable().default(0),
    data: column.json().default({ a: 1 }),
  }),
  MultiTenant,
  SoftDeletes,
  Versioned,
) {
  static relationMappings = () => ({
    peers: {
      relation: Model.HasManyRelation,
      modelClass: Item,
      join: { from: 'depot.item.count', to: 'depot.item.count' },
    },
  });
}

const depot = useDatabase([Item]);
// The policy would hide a method that skips the mixins.
beforeAll(() => depot.peek('alter table depot.item disable row level security'));

const foreignKnex = createKnex({ client: 'pg' });
const builders = {
  Objection: { prototype: QueryBuilder.prototype, newQuery: () => Item.query() },
  Knex: {
    prototype: Object.getPrototypeOf(foreignKnex.queryBuilder()),
    newQuery: () => currentKnex()('depot.item'),
  },
};

/** Refused on a table with mixins. Those in REFUSED_METHODS are refused on any. */
const REFUSED_WITH_MIXINS = {
  truncate: (query) => query.truncate(),
  updateFrom: (query) => query.update({ count: 1 }).updateFrom('depot.item as other'),
  using: (query) => query.delete().using('depot.item as other'),
};

function publicMethodsOf(prototype) {
  if ([Object.prototype, EventEmitter.prototype].includes(prototype)) return [];
  const own = Object.getOwnPropertyNames(prototype).filter(
    (name) => !/^(_|constructor$)/.test(name),
  );
  return [...new Set([...own, ...publicMethodsOf(Object.getPrototypeOf(prototype))])];
}

describe.each(Object.entries(builders))("%s's builder", (_, { prototype, newQuery }) => {
  const methods = publicMethodsOf(prototype);
  const refused = [...Object.keys(REFUSED_METHODS), ...Object.keys(REFUSED_WITH_MIXINS)];

  test('has no method that is neither known to work nor refused', () => {
    const decided = [...SAMPLES.keys(), ...WITHOUT_SQL, ...refused];
    expect(methods.filter((method) => !decided.includes(method))).toEqual([]);
  });

  test.each(methods.filter((method) => refused.includes(method)))('refuses %s by name', (method) =>
    depot.in('a', async () => {
      const sample = REFUSED_WITH_MIXINS[method] ?? ((query) => query[method]({}));
      await expect((async () => await sample(newQuery()))()).rejects.toMatchObject({
        code: 'unsupported_query',
        message: expect.stringContaining(`${method}()`),
      });
    }),
  );

  test("refuses a transaction that is not Mortise's", () =>
    depot.in('a', () =>
      expect((async () => await newQuery().transacting(foreignKnex))()).rejects.toThrow(
        'not from Mortise',
      ),
    ));

  test('neither returns nor changes a hidden row with any other method', async () => {
    const ids = [1, 2, 3].map(() => crypto.randomUUID());
    const hidden = () =>
      currentKnex().raw(`select * from depot.item where note like 'hidden%' order by id`);
    const withHiddenRows = `insert into depot.item (id, note, tenant_id, is_deleted)
      values ('${ids[1]}', 'hidden 1', 'a', true), ('${ids[2]}', 'hidden 2', 'b', false)`;
    const withoutIds = (result) =>
      JSON.stringify(result, (key, value) => (key === 'id' ? undefined : value));
    await depot.in('a', async () => {
      for (const method of methods.filter((name) => SAMPLES.has(name))) {
        const resultAfter = async (setUp) => {
          await currentKnex().raw('delete from depot.item');
          await Item.query().insert({ id: ids[0], note: 'live' });
          await currentKnex().raw(setUp);
          const before = (await hidden()).rows;
          const result = await (async () => await SAMPLES.get(method)(newQuery(), ids))().catch(
            (error) => {
              throw new Error(`${method}() failed`, { cause: error });
            },
          );
          expect((await hidden()).rows, method).toEqual(before);
          return withoutIds(result);
        };
        const alone = await resultAfter('select');
        if (method !== 'ignore') expect(await resultAfter(withHiddenRows), method).toEqual(alone);
        else expect(await resultAfter(withHiddenRows)).not.toContain('hidden');
      }
    });
  });
});
