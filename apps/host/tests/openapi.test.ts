import { testApp } from '@mortise/testing';
import { compileErrors, validate } from '@readme/openapi-parser';
import Ajv from 'ajv/dist/2020.js';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { signIn } from './people.ts';
import { corruptedValues, oddValues, validValues } from './requests-from-schemas.ts';

const app = await testApp(import.meta.dirname);
const admin = app.admin({ id: (await signIn(app, 'admin@example.com')).id });
const document = (await admin.get('/openapi.json')).body;
const ajv = new Ajv({ strict: false, validateFormats: false });
const METHODS = ['post', 'get', 'put', 'patch', 'delete'];
// POST goes first and DELETE last, so that the other operations find rows.
const rank = ({ method, path }) => METHODS.indexOf(method) * 2 + Number(path.includes('{'));
const operations = Object.entries(document.paths)
  .flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  )
  .sort((a, b) => rank(a) - rank(b));
// An import is created below its list's path, from a file that no schema describes.
const upload = new FormData();
upload.set('file', new File(['customerEmail,total'], 'orders.csv'));
const createdIds = { '/api/imports': (await admin.post('/api/orders/import', upload)).body.id };
const succeeded = new Set();

function requestsFor({ parameters, requestBody, path }, generate) {
  const schemaOf = (place) => {
    const own = parameters.filter((parameter) => parameter.in === place);
    return {
      type: 'object',
      properties: Object.fromEntries(own.map(({ name, schema }) => [name, schema])),
      required: own.filter(({ required }) => required).map(({ name }) => name),
    };
  };
  const known = createdIds[path.split('/{')[0]];
  const body = Object.values(requestBody?.content ?? {})[0]?.schema;
  const query = schemaOf('query');
  return fc.record({
    params: validValues(schemaOf('path')),
    id:
      generate === corruptedValues
        ? fc.oneof(fc.constant(known), fc.uuid(), oddValues)
        : fc.constant(known),
    query: Object.keys(query.properties).length > 0 ? generate(query) : fc.constant({}),
    body: body ? generate(body) : fc.constant(undefined),
  });
}

function send({ method, path, requestBody }, { params, id, query, body }) {
  const text = (value) =>
    encodeURIComponent(
      `${typeof value === 'object' ? JSON.stringify(value) : value}`.toWellFormed(),
    );
  const url = path.replace(/{(\w+)}/g, (_, name) => text(id ?? params[name]).replace(/^\.*$/, 'x'));
  // An object goes in OpenAPI's deepObject style, as filter[total][gte]=10.
  const pairsOf = (name, value) =>
    value?.constructor === Object
      ? Object.entries(value).flatMap(([key, inner]) => pairsOf(`${name}[${text(key)}]`, inner))
      : `${name}=${text(value)}`;
  const search = Object.entries(query ?? {})
    .flatMap(([name, value]) => pairsOf(name, value))
    .join('&');
  const properties = requestBody?.content['multipart/form-data']?.schema.properties;
  const form = new FormData();
  for (const [name, value] of Object.entries((properties && body) || {}))
    form.set(
      name,
      properties[name]?.format === 'binary' ? new File([text(value)], 'notes.txt') : text(value),
    );
  return admin.request(method.toUpperCase(), `${url}?${search}`, properties ? form : body);
}

test('an independent validator accepts the document', async () => {
  const result = await validate(structuredClone(document));
  expect(result.valid || compileErrors(result)).toBe(true);
});

test.each(operations.map((operation) => [operation.method, operation.path, operation]))(
  '%s %s responds as documented',
  async (_method, path, operation) => {
    const sample = (generate, numRuns) =>
      fc.sample(requestsFor(operation, generate), { seed: 1, numRuns });
    const valid = await sample(validValues, 4);
    // No schema describes a valid cursor, so a list gets one request without a query too.
    const plain = operation.method === 'get' ? [{ ...valid[0], query: {} }] : [];
    for (const request of [...valid, ...plain, ...(await sample(corruptedValues, 16))]) {
      const { status, headers, body } = await send(operation, request);
      const context = JSON.stringify({
        request,
        status,
        body,
        logged: status >= 500 && app.logs.at(-2),
      }).slice(0, 1500);
      expect(status, context).toBeLessThan(500);
      expect(operation.responses, context).toHaveProperty(String(status));
      if (status < 300) succeeded.add(operation);
      const type = headers['content-type']?.split(';')[0];
      if (
        !type?.includes('json') ||
        operation.responses[status].content?.['application/octet-stream']
      )
        continue;
      const { schema } = operation.responses[status].content[type];
      expect(
        ajv.validate(schema.$ref ? document.components.schemas.Problem : schema, body) ||
          ajv.errorsText(),
        context,
      ).toBe(true);
      if (status === 201) createdIds[path] = body.slug ?? body.id;
    }
  },
);

test('the requests reached the handlers of most operations', () => {
  expect(succeeded.size / operations.length).toBeGreaterThan(0.5);
});
