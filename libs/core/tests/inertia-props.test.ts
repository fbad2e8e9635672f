import { defineModule, prop, view } from '@mortise/core';
import { cursorPaged } from '@mortise/core/contracts';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { bootError, useApp } from './support.ts';

const Lists = z.object({ posts: z.array(z.int()), tags: z.array(z.int()) });
const lists = { posts: [], tags: [] };
const cities = prop(z.string()).once({ key: ({ query }) => `cities, ${query.country}` });
const endpoints = [
  view({
    route: 'GET /',
    page: 'site/home',
    props: {
      other: z.int(),
      auth: { name: z.string(), inbox: { size: z.int(), unread: prop(z.int()).always() } },
      stats: { total: z.int(), rare: prop(z.int()).optional() },
      feed: { posts: prop(z.array(z.int())).append(), more: prop(cursorPaged(z.int())).scroll() },
      deep: prop(Lists).deepMerge({ matchOn: ['posts.id', 'tags.slug'] }),
      ends: prop(Lists).append({ at: 'posts', matchOn: 'id' }).prepend({ at: 'tags' }),
      cities,
    },
    handle: ({ ctx }) => ({
      other: 1,
      auth: { name: 'Ada', inbox: { size: 2, unread: 1 } },
      stats: { total: 1, rare: 1 },
      feed: { posts: [], more: { items: [], nextCursor: null } },
      deep: lists,
      ends: lists,
      cities: `of ${ctx.query.country}`,
    }),
  }),
  view({
    route: 'GET /sibling',
    page: 'site/sibling',
    props: { towns: cities },
    handle: () => ({ towns: 'computed' }),
  }),
];
const app = await useApp([{ name: 'site', endpoints }]);

function reload(headers) {
  const named = Object.entries({ 'Partial-Component': 'site/home', ...headers });
  const sent = Object.fromEntries(named.map(([name, value]) => [`X-Inertia-${name}`, value]));
  return app.user().with(sent).page('/site');
}

test('a nested always-prop is merged at each level, so that its siblings stay', async () => {
  const { props, mergeProps } = await reload({ 'Partial-Data': 'other' });
  expect(props.auth).toEqual({ inbox: { unread: 1 } });
  expect(mergeProps).toEqual(['auth.inbox', 'auth']);
});

test('an object without its optional prop is merged, and a complete one replaced', async () => {
  const { props, mergeProps } = await reload({ 'Partial-Except': 'other' });
  expect(props.stats).toEqual({ total: 1 });
  expect(mergeProps).toContain('stats');
  expect(mergeProps).not.toContain('auth');
});

test('a reset reaches the props below it, and one list of a prop', async () => {
  const page = await reload({ 'Partial-Data': 'feed,ends', Reset: 'feed,ends.posts' });
  expect(page.mergeProps).toEqual(['auth.inbox', 'auth']);
  expect(page.prependProps).toEqual(['ends.tags']);
  expect(page.scrollProps['feed.more'].reset).toBe(true);
});

test('each list of a prop has its own match key, and only one', async () => {
  const { matchPropsOn } = await reload({ 'Partial-Data': 'deep,ends' });
  expect(matchPropsOn).toEqual(['deep.posts.id', 'deep.tags.slug', 'ends.posts.id']);
  expect(() => prop(Lists).deepMerge({ matchOn: ['posts.id', 'posts.slug'] })).toThrow(
    'several keys for one list',
  );
});

test('a named once-prop follows its key, between pages but not users or tenants', async () => {
  const owner = { id: 'owner', tenant: 'north' };
  const { onceProps } = await app.user(owner).page('/site?country=de');
  const held = { 'X-Inertia-Except-Once-Props': Object.keys(onceProps).join() };
  const propsAt = async (path, persona = owner) =>
    (await app.user(persona).with(held).page(path)).props;
  const sibling = '/site/sibling?country=de';
  expect(await propsAt('/site?country=de&page=2')).not.toHaveProperty('cities');
  expect(await propsAt('/site?country=fr')).toHaveProperty('cities', 'of fr');
  expect(await propsAt(sibling)).not.toHaveProperty('towns');
  expect(await propsAt(sibling, { ...owner, id: 'another' })).toHaveProperty('towns');
  expect(await propsAt(sibling, { ...owner, tenant: 'south' })).toHaveProperty('towns');
});

test.for(['layout', 'errors', 'shell'])('a prop named %s stops the boot', async (name) => {
  const page = view({ route: 'GET /', page: 'site/home', props: { [name]: z.int() }, handle() {} });
  expect(await bootError([defineModule({ name: 'site', endpoints: [page] })])).toContain(
    `declares the prop "${name}"`,
  );
});
