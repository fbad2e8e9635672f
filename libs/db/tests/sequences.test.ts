import { acrossTenants, Repository, unitOfWork } from '@mortise/db';
import { expect, test } from 'vitest';
import { Ticket, useHelpdesk } from './support/helpdesk.ts';

const { as, asManager, peek } = useHelpdesk();
const tickets = new Repository(Ticket);
const numbersOf = (rows) => rows.map(({ number }) => number);

test('each tenant counts from 1, and a deleted number is not given again', async () => {
  const first = await asManager(() => tickets.create({ number: 99 }));
  await asManager(() => Ticket.query().hardDelete());
  expect(first.number).toBe(1);
  expect((await as('ada', [], () => tickets.create({}))).number).toBe(2);
  expect((await asManager(() => tickets.create({}), 'other')).number).toBe(1);
});

test('an update cannot change the number', () =>
  asManager(async () => {
    const { id } = await tickets.create({});
    expect((await tickets.update(id, { number: 7 })).number).toBe(1);
  }));

test('concurrent units, of which some roll back, leave no gap and no duplicate', async () => {
  const create = (index) =>
    asManager(() =>
      unitOfWork(async () => {
        await Ticket.query().insert([{ subject: 'One' }, { subject: 'Two' }]);
        if (index % 3 === 0) throw new Error('Rolled back');
      }),
    );
  await Promise.allSettled(Array.from({ length: 30 }, (_, index) => create(index)));
  const rows = await peek('select number from desk.ticket order by number');
  expect(numbersOf(rows)).toEqual(Array.from({ length: 40 }, (_, index) => index + 1));
});

test('an insert that fails gives its number back, even if its unit goes on', () =>
  as('ada', [], () =>
    unitOfWork(async () => {
      await expect(tickets.create({ agent: 'bob' })).rejects.toMatchObject({ code: 'forbidden' });
      expect((await tickets.create({})).number).toBe(1);
    }),
  ));

test('one insert numbers the rows of several tenants in their order', async () => {
  const rows = ['north', 'south', 'north'].map((tenantId) => ({ tenantId }));
  const inserted = await asManager(() => acrossTenants(() => Ticket.query().insert(rows)));
  expect(numbersOf(inserted)).toEqual([1, 1, 2]);
});

test('it continues after the rows that a migration has numbered', async () => {
  await peek(
    `insert into desk.ticket (id, tenant_id, number) values (gen_random_uuid(), 'acme', 41)`,
  );
  expect((await as('ada', [], () => tickets.create({}))).number).toBe(42);
});

test('an upsert is refused, since a skipped row would leave a gap', async () => {
  const upsert = () => Ticket.query().insert({ subject: 'Maybe' }).onConflict('id').ignore();
  await expect(asManager(upsert)).rejects.toThrow('would leave a gap');
});
