import {
  asSystem,
  belongsTo,
  column,
  compose,
  definePolicy,
  defineTable,
  hasMany,
  MultiTenant,
  manyToMany,
  Repository,
} from '@mortise/db';
import { relationsOf } from '@mortise/db/tooling';
import { expect, test } from 'vitest';
import { idOf, knex, setPolicies, Task, useDesk } from './desk.ts';

class Team extends compose(
  defineTable('board', 'team', { seats: hasMany(() => Seat) }),
  MultiTenant,
) {}
class Seat extends compose(
  defineTable('board', 'seat', { team: belongsTo(() => Team), userId: column.text() }),
  MultiTenant,
) {}
definePolicy(Team, { read: ({ userId }) => ({ seats: { userId } }) });

const desk = useDesk([Team, Seat]);
const asAnn = (work) => desk.as({ userId: 'ann' }, work);
const own = ({ userId }) => ({ ownerId: userId });
const project = (index, values = {}) => ({ id: idOf('project', index), ...values });
const task = (index, values = {}) => ({
  id: idOf('task', index),
  projectId: idOf('project', 0),
  ...values,
});

async function given(policies, world) {
  setPolicies(policies);
  await desk.load({ project: [project(0)], ...world });
}

test('without a user, a negated list with the user id matches no row', async () => {
  const read = ({ userId }) => ({ ownerId: { not: [userId, 'bob'] } });
  await given({ task: { read } }, { task: [task(0, { ownerId: 'ann' })] });
  expect(await desk.as({}, () => Task.query())).toEqual([]);
});

test('a row cannot be moved to a hidden parent that the move itself would reveal', async () => {
  await given(
    { project: { read: (caller) => ({ tasks: own(caller) }) } },
    { project: [project(0), project(1)], task: [task(0, { ownerId: 'ann' })] },
  );
  const move = asAnn(() => Task.query().patch({ projectId: idOf('project', 1) }));
  await expect(move).rejects.toMatchObject({ code: 'missing_reference' });
});

test('nor can a row whose own model has no policy', async () => {
  const [mine, hidden] = await asAnn(() => asSystem('Set up', () => Team.query().insert([{}, {}])));
  const seat = await asAnn(() =>
    asSystem('Set up', () => Seat.query().insert({ teamId: mine.id, userId: 'ann' })),
  );
  const move = asAnn(() => new Repository(Seat).update(seat.id, { teamId: hidden.id }));
  await expect(move).rejects.toMatchObject({ code: 'missing_reference' });
});

test('a delete is judged by the rows that it takes, though its query picks others each time', async () => {
  await given(
    { task: { delete: own } },
    { task: [task(0, { ownerId: 'bob' }), task(1, { ownerId: 'ann' })] },
  );
  await desk.superuser.query('create sequence board.turn; grant usage on board.turn to public');
  const inTurn = "(select nextval('board.turn')) % 2 = (owner_id = 'ann')::int";
  const deletion = asAnn(() => Task.query().orderByRaw(inTurn).limit(1).delete());
  await expect(deletion).rejects.toMatchObject({ code: 'forbidden' });
});

test('a restore cannot change fields past the rule for updates', async () => {
  const deleted = task(0, { isDeleted: true, deletedAt: '2020-01-01' });
  await given({ task: { update: () => false, delete: () => true } }, { task: [deleted] });
  const change = asAnn(() => Task.query().mixinOptions({ restore: true }).patch({ level: 2 }));
  await expect(change).rejects.toThrow('Restore the rows first');
});

test.each(
  Object.entries({
    'a ref': () => knex().raw('select * from ?', [knex().ref('board.task')]),
    'a ref by name': () => knex().raw('select * from :table', { table: knex().ref('board.task') }),
    'a nested raw': () => knex().raw('select * from ?', [knex().raw('??', ['board.task'])]),
    'an alias object': () => knex().from(knex().raw('??', [{ t: 'board.task' }])),
    'a comment': () => knex().raw('select * from board./* all */task'),
  }),
)('raw SQL that names a table with a policy through %s is refused', async (_form, run) => {
  await expect(asAnn(run)).rejects.toThrow('has a record policy');
});

test('a name with spaces around its dot is the same table', async () => {
  await given({ task: { read: own } }, { task: [task(0)] });
  expect(await asAnn(() => knex()('board . task'))).toEqual([]);
});

const hiddenSecret = { fields: { secret: { read: 'desk.viewSecrets' } } };

test('a write cannot return a hidden field inside its whole row', async () => {
  await given({ task: hiddenSecret }, { task: [task(0, { secret: 7 })] });
  const write = asAnn(() =>
    knex()('board.task').update({ level: 1 }).returning(knex().raw('to_jsonb(task)')),
  );
  await expect(write).rejects.toThrow('You may not read secret');
});

test('a write may have a subquery whose policy tests a hidden field', async () => {
  await given(
    { task: { ...hiddenSecret, read: () => ({ secret: 7 }) } },
    { task: [task(0, { secret: 7 })] },
  );
  const write = asAnn(() => Task.query().whereExists(Task.query()).patch({ level: 1 }));
  expect(await write).toBe(1);
});

test('an upsert that names no owner leaves the stored one', async () => {
  await given({ task: { defaults: own } }, { task: [task(0, { ownerId: 'bob' })] });
  await asAnn(() =>
    knex()('board.task')
      .insert(task(0, { level: 1 }))
      .onConflict('id')
      .merge(),
  );
  expect((await desk.stored()).task).toMatchObject([{ ownerId: 'bob', level: 1 }]);
});

test.each(['before', 'after'])(
  'a join table has a policy if its relation is first used %s definePolicy',
  async (when) => {
    const Card = defineTable('board', `card_${when}`, { tags: manyToMany({ name: 'shop.tag' }) });
    if (when === 'before') relationsOf(Card.table);
    definePolicy(Card, { read: () => false });
    const links = await asAnn(async () => knex()(`board.card_${when}_tags`).toString());
    expect(links).toContain('where (false)');
  },
);

test('a record can be created with the link that lets its author see it', async () => {
  const tagId = idOf('tag', 0);
  await given(
    { task: { read: (caller) => ({ tags: own(caller) }), create: () => true } },
    { tag: [{ id: tagId, ownerId: 'ann' }] },
  );
  await asAnn(() => new Repository(Task).create({ ...task(0), tagIds: [tagId] }));
  expect(await asAnn(() => Task.query().resultSize())).toBe(1);
});
