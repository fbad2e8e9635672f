import { endpoint, Registry } from '@mortise/core';
import { compileErrors, validate } from '@readme/openapi-parser';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { useApp } from './support.ts';

const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree);
  },
});
const Person = z
  .object({ name: z.string(), role: z.string().default('guest') })
  .meta({ id: 'Some person/1' });
const Namesake = z.object({ own: z.int() }).meta({ id: 'Problem' });
const Filter = z.object({ depth: z.int() }).meta({ id: 'Filter' });
const Upload = z.object({ file: z.file() }).meta({ id: 'Upload' });
const post = (path, more) =>
  endpoint({ route: `POST ${path}`, anyUser: true, handle() {}, ...more });

const app = await useApp(
  [
    {
      name: 'kit',
      endpoints: [
        post('/tree', { body: Tree, returns: Tree, query: Filter }),
        post('/json', { body: z.object({ $ref: z.json(), default: Person }), returns: z.json() }),
        post('/person', { body: Person, returns: Person }),
        post('/people', { returns: z.array(Person) }),
        post('/namesake', { body: Upload, returns: Namesake }),
      ],
    },
  ],
  { environment: { MORTISE_PUBLIC_URL: 'https://example.com/shop' } },
);
const document = JSON.parse(JSON.stringify(app.get(Registry).openApi()));
const operation = (path) => document.paths[`/api/kit${path}`].post;
const fits = (schema, value) =>
  new Ajv({ strict: false }).validate({ ...schema, components: document.components }, value);
const responseOf = (path) => operation(path).responses[200].content['application/json'].schema;
const bodyOf = (path) => operation(path).requestBody.content['application/json'].schema;

test('an independent validator accepts recursive and named schemas', async () => {
  const result = await validate(structuredClone(document));
  expect(result.valid || compileErrors(result)).toBe(true);
  expect(document.servers).toEqual([{ url: '/shop' }]);
});

test('the components accept and reject what their schemas do', () => {
  const tree = (name) => ({ name: 'root', children: [{ name, children: [] }] });
  expect(fits(responseOf('/tree'), tree('leaf'))).toBe(true);
  expect(fits(responseOf('/tree'), tree(1))).toBe(false);
  expect(fits(bodyOf('/json'), { $ref: [{ a: null }], default: { name: 'x' } })).toBe(true);
  expect(fits(bodyOf('/json'), { $ref: 1, default: {} })).toBe(false);
  expect(fits(bodyOf('/person'), { name: 'x' })).toBe(true);
  expect(fits(responseOf('/person'), { name: 'x' })).toBe(false);
  expect(fits(responseOf('/namesake'), { own: 1 })).toBe(true);
  expect(document.components.schemas.Problem.required).toContain('requestId');
});

test('a named schema is one component, also as a query or an upload', () => {
  expect(responseOf('/people').items).toEqual(responseOf('/person'));
  expect(operation('/tree').parameters).toContainEqual(
    expect.objectContaining({ name: 'depth', required: true }),
  );
  expect(operation('/namesake').requestBody.content).toHaveProperty('multipart/form-data');
});
