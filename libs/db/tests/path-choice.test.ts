import {
  acrossTenants,
  column,
  compose,
  currentKnex,
  defineMixin,
  defineTable,
  MultiTenant,
  Repository,
  raw,
} from '@mortise/db';
import { firstMigration } from '@mortise/db/tooling';
import { QueryBuilder } from 'objection';
import { describe, expect, test, vi } from 'vitest';
import { Order, shopModels, useDatabase } from './support/shop.ts';

const BUILT_IN_NAMES = ['Audited', 'MultiTenant', 'SoftDeletes', 'Versioned'];

const filtered = { text: 'a' };
const namesake = (name) =>
  defineMixin({
    name,
    columns: {},
    filter: ({ ref, sql }) => sql('?? = ?', [ref('text'), filtered.text]),
  });
const namesakeModels = BUILT_IN_NAMES.map((name) =>
  compose(
    defineTable('shop', `like_${name.toLowerCase()}`, { text: column.text() }, { global: true }),
    namesake(name),
  ),
);

const shop = useDatabase([...shopModels, ...namesakeModels]);

/** Only the general path executes an Objection query. */
async function pathOf(call) {
  const query = vi.spyOn(QueryBuilder.prototype, 'execute');
  await call();
  const path = query.mock.calls.length > 0 ? 'general' : 'fast';
  query.mockRestore();
  return path;
}

describe('a repository', () => {
  class Hooked extends Order {
    $afterFind() {}
  }
  class Narrowed extends Repository {
    query(...specifications) {
      return super.query(...specifications).where('count', 0);
    }
  }
  const orders = new Repository(Order, { searchable: ['note'] });
  const hooked = new Repository(Hooked);
  const narrowed = new Narrowed(Order);

  test.each([
    ['fast', 'find', (id) => orders.find(id)],
    ['fast', 'a page of all rows', () => orders.page({})],
    ['fast', 'create', () => orders.create({ note: 'a' })],
    ['fast', 'update', (id) => orders.update(id, { note: 'b' })],
    ['general', 'a page with a search', () => orders.page({ search: 'a' })],
    ['general', 'a page with a specification', () => orders.page({}, () => {})],
    ['general', 'a value that is SQL', (id) => orders.update(id, { count: raw('1 + 1') })],
    ['general', 'a read across tenants', (id) => acrossTenants(() => orders.find(id))],
    ['general', 'a model with a hook', (id) => hooked.find(id)],
    ['general', 'an overridden query()', (id) => narrowed.find(id)],
  ])('takes the %s path for %s', (expected, _, call) =>
    shop.in('a', async () => {
      const { id } = await Order.query().insert({});
      expect(await pathOf(() => call(id))).toBe(expected);
    }),
  );
});

describe.each(BUILT_IN_NAMES.map((name, index) => [name, namesakeModels[index]]))(
  'a custom mixin named %s',
  (_, model) => {
    test('takes the general path, so its filter applies to each read', () =>
      shop.in('a', async () => {
        const rows = new Repository(model);
        filtered.text = 'a';
        const { id } = await rows.create({ text: 'a' });
        expect(await rows.find(id)).toBeDefined();
        filtered.text = 'b';
        expect(await rows.find(id)).toBeUndefined();
      }));

    test('gets no tenancy, soft deletes or optimistic locking', () =>
      shop.in('a', () => {
        expect(model.table.isTenantOwned).toBe(false);
        expect(firstMigration('shop', [model.table])).not.toMatch(/tenant_id|is_deleted/);
        expect(() => model.query().withDeleted()).toThrow('needs the SoftDeletes mixin');
        expect(() => model.query().expectVersion(1)).toThrow('needs the Versioned mixin');
      }));
  },
);

test('a second definition cannot replace a built-in mixin with a custom one of that name', () =>
  shop.in('a', async () => {
    compose(defineTable('shop', 'twice', {}), MultiTenant);
    compose(defineTable('shop', 'twice', {}), namesake('MultiTenant'));
    await expect(currentKnex()('shop.twice')).rejects.toMatchObject({ code: 'invalid_model' });
  }));
