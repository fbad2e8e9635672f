import { raw } from '@mortise/db';
import { expect, test } from 'vitest';
import { Comment, idOf, knex, Project, repositoryOf, setPolicies, Task, useDesk } from './desk.ts';

// Faults that users have reported of other libraries' record policies.

const desk = useDesk();
const asAnn = (work) => desk.as({ userId: 'ann' }, work);
const own = ({ userId }) => ({ ownerId: userId });
const guarded = (field, kind) => ({ fields: { [field]: { [kind]: 'desk.manage' } } });
const projectId = idOf('project', 0);
const otherProjectId = idOf('project', 1);
const taskId = idOf('task', 0);
const forbidden = { code: 'forbidden' };

async function given(policies) {
  setPolicies(policies);
  await desk.load({
    project: [
      { id: projectId, ownerId: 'ann' },
      { id: otherProjectId, ownerId: 'bob' },
    ],
    task: [
      { id: taskId, projectId, ownerId: 'ann', secret: 7 },
      { id: idOf('task', 1), projectId, ownerId: 'bob', secret: 8 },
    ],
  });
}

const upsert = (values) =>
  knex()('board.task')
    .insert({ id: taskId, projectId, ...values })
    .onConflict('id')
    .merge();

test.each(['withGraphFetched', 'withGraphJoined'])(
  'a hidden field stays hidden through %s',
  async (method) => {
    await given({ task: guarded('secret', 'read') });
    const { tasks } = await asAnn(() => Project.query().findById(projectId)[method]('tasks'));
    expect(tasks).toMatchObject([{ secret: null }, { secret: null }]);
  },
);

test('a hidden field cannot be guessed with a filter', async () => {
  await given({ task: guarded('secret', 'read') });
  expect(await asAnn(() => Task.query().where('secret', 7))).toEqual([]);
});

test('a hidden reference does not show through its relation', async () => {
  await given({ task: guarded('projectId', 'read') });
  expect((await asAnn(() => repositoryOf('task').get(taskId))).project).toBeNull();
  expect(await asAnn(() => Task.query().joinRelated('project'))).toEqual([]);
});

test('a rule can test a field that is hidden from the caller', async () => {
  await given({ task: { read: own, ...guarded('ownerId', 'read') } });
  expect(await asAnn(() => repositoryOf('task').list())).toMatchObject([
    { id: taskId, ownerId: null },
  ]);
});

test('a count of related rows leaves out the hidden ones', async () => {
  await given({ task: { read: own } });
  const size = Project.relatedQuery('tasks').select(raw('count(*)::int')).as('size');
  expect(await asAnn(() => Project.query().findById(projectId).select(size))).toEqual({ size: 1 });
});

test('a filter on a relation does not see hidden rows', async () => {
  await given({ task: { read: own } });
  const ofBob = () => Project.relatedQuery('tasks').where('ownerId', 'bob');
  expect(await asAnn(() => Project.query().whereExists(ofBob()))).toEqual([]);
});

test('a bulk update through a relation leaves hidden rows alone', async () => {
  await given({ task: { read: own } });
  await asAnn(() => Project.relatedQuery('tasks').for(projectId).patch({ level: 1 }));
  expect((await desk.stored()).task).toMatchObject([{ level: 1 }, { level: 0 }]);
});

test('relate cannot change a read-only reference', async () => {
  await given({ task: guarded('projectId', 'write') });
  const relating = asAnn(() => Project.relatedQuery('tasks').for(otherProjectId).relate(taskId));
  await expect(relating).rejects.toMatchObject(forbidden);
});

test('a nested create cannot set a read-only field', async () => {
  await given({ comment: guarded('level', 'write') });
  const saving = asAnn(() => repositoryOf('task').update(taskId, { comments: [{ level: 2 }] }));
  await expect(saving).rejects.toMatchObject(forbidden);
  expect(await asAnn(() => Comment.query())).toEqual([]);
});

test('an update cannot point a row at a hidden one', async () => {
  await given({ project: { read: own } });
  const moving = asAnn(() => repositoryOf('task').update(taskId, { projectId: otherProjectId }));
  await expect(moving).rejects.toMatchObject({ code: 'missing_reference' });
});

test('an upsert that updates is judged as an update', async () => {
  await given({ task: { create: () => true, updateTo: () => ({ level: 0 }) } });
  await expect(asAnn(() => upsert({ level: 1 }))).rejects.toMatchObject(forbidden);
});

test('an upsert needs no right to write the fields that it leaves out', async () => {
  await given({ task: { defaults: own, ...guarded('ownerId', 'write') } });
  await asAnn(() => upsert({ level: 1 }));
  expect((await desk.stored()).task[0]).toMatchObject({ level: 1 });
});
