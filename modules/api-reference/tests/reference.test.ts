import { defineModule, endpoint } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { shapeOf } from '../src/components/shape.ts';

const ping = endpoint({ route: 'GET /', public: true, version: [1, 2], handle: () => {} });
const Tree = z
  .object({
    name: z.string(),
    get children() {
      return z.array(Tree);
    },
  })
  .meta({ id: 'Tree' });
const tree = endpoint({
  route: 'GET /tree',
  public: true,
  returns: Tree,
  handle: () => ({ name: 'root', children: [] }),
});
const pings = defineModule({
  name: 'pings',
  endpoints: [ping, tree],
  apiVersions: { 1: { deprecated: '2026-01-01', sunset: '2027-01-01' } },
});
const app = await testApp(import.meta.dirname, { with: [pings, '@mortise/orders'] });

test('the document names permissions, and leaves views out', async () => {
  const { paths } = (await app.admin().get('/openapi.json')).body;
  expect(paths['/api/orders'].post).toMatchObject({
    summary: 'Create order',
    tags: ['orders'],
    'x-permission': 'orders.create',
  });
  expect(paths).not.toHaveProperty('/orders');
  expect([paths['/api/v1/pings'].get.deprecated, paths['/api/v2/pings'].get.deprecated]).toEqual([
    true,
    undefined,
  ]);
});

test('only a deprecated version carries the headers', async () => {
  const [old, current] = await Promise.all(
    [1, 2].map(async (version) => (await app.anonymous().get(`/api/v${version}/pings`)).headers),
  );
  expect(old).toMatchObject({
    'api-supported-versions': '1, 2',
    deprecation: '@1767225600',
    sunset: 'Fri, 01 Jan 2027 00:00:00 GMT',
  });
  expect([current['api-supported-versions'], current.deprecation]).toEqual(['1, 2', undefined]);
});

test('the page spells a recursive schema out once', async () => {
  const { paths, components } = (await app.admin().get('/openapi.json')).body;
  const { schema } = paths['/api/pings/tree'].get.responses[200].content['application/json'];
  expect(shapeOf(schema, components.schemas)).toBe('Tree {\n  name: string\n  children: Tree[]\n}');
});
