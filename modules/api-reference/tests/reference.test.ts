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
  expect(paths['/api/v1/pings'].get.deprecated).toBe(true);
  expect(paths['/api/v2/pings'].get.deprecated).toBeUndefined();
});

test('only a deprecated version sends the Deprecation and Sunset headers', async () => {
  const { headers: old } = await app.anonymous().get('/api/v1/pings');
  const { headers: current } = await app.anonymous().get('/api/v2/pings');
  expect(old).toMatchObject({
    'api-supported-versions': '1, 2',
    deprecation: '@1767225600',
    sunset: 'Fri, 01 Jan 2027 00:00:00 GMT',
  });
  expect(current['api-supported-versions']).toBe('1, 2');
  expect(current.deprecation).toBeUndefined();
});

test('the page expands a recursive schema only once', async () => {
  const { paths, components } = (await app.admin().get('/openapi.json')).body;
  const { schema } = paths['/api/pings/tree'].get.responses[200].content['application/json'];
  expect(shapeOf(schema, components.schemas)).toBe('Tree {\n  name: string\n  children: Tree[]\n}');
});
