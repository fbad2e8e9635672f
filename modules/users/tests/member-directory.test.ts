import { MemberDirectory } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const app = await testApp(import.meta.dirname, { environment: { MORTISE_MULTI_TENANT: 'false' } });

test('without the tenants module every account is a member, and only active ones are offered', async () => {
  const active = await app.insertSample('user', undefined, { name: 'Ada Active' });
  const locked = await app.insertSample('user', undefined, {
    name: 'Ada Locked',
    status: 'locked',
  });
  const directory = app.get(MemberDirectory);
  expect(
    await app.run(() => directory.find([active, locked, 'no-uuid'], { lock: true })),
  ).toHaveLength(2);
  expect(await app.run(() => directory.search({ search: 'ada', pageSize: 20 }))).toEqual({
    items: [{ id: active, label: 'Ada Active' }],
    nextCursor: null,
  });
});
