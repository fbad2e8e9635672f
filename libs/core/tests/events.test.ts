import { Caches, Events, subscribe } from '@mortise/core';
import { defineEvent } from '@mortise/core/contracts';
import { currentKnex } from '@mortise/db';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { boot } from './support.ts';

test('subscribers run in order, and one that fails is rolled back without stopping the rest', async () => {
  const Rang = defineEvent('bell.rang', z.object({ times: z.int() }));
  const note = (text) => currentKnex().raw('insert into mortise.note values (?)', [text]);
  const handlers = [
    ({ times }) =>
      new Promise((resolve) => setTimeout(resolve, 20)).then(() => note(`first ${times}`)),
    () => note('undone').then(() => currentKnex().raw('select 1/0')),
    () => Promise.reject(new Error('third')),
    () => note('last'),
  ];
  const app = await boot([
    { name: 'bell', subscribers: handlers.map((handle) => subscribe(Rang, {}, handle)) },
  ]);
  await app.run(async () => {
    await currentKnex().raw('create table mortise.note (text text)');
    const failure = await app
      .get(Events)
      .publish(Rang, { times: 2 })
      .catch((error) => error);
    expect(failure).toBeInstanceOf(AggregateError);
    expect(failure.errors).toHaveLength(2);
  });
  expect(await app.run(() => currentKnex()('mortise.note').pluck('text'))).toEqual([
    'first 2',
    'last',
  ]);
  await expect(app.run(() => app.get(Events).publish(Rang, { times: 'two' }))).rejects.toThrow(
    'times',
  );
});

test('a cache is invalidated on commit and never on rollback, on this host and on another', async () => {
  const one = await boot([]);
  const two = await boot([], { beside: one });
  let stored = 'old';
  const [here, there] = [one, two].map((app) =>
    app.get(Caches).create('value', async () => stored),
  );
  await Promise.all([here.get('key'), there.get('key')]);
  stored = 'new';
  await one.run(() => here.forget('key').then(() => Promise.reject())).catch(() => {});
  await one.run(() => here.forget('key'));
  expect(await here.get('key')).toBe('new');
  await vi.waitFor(async () => expect(await there.get('key')).toBe('new'), 10_000);
  await two.stop();
});
