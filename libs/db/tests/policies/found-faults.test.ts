import { expect, test } from 'vitest';
import { idOf, setPolicies, Task, useDesk } from './desk.ts';

const desk = useDesk();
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
