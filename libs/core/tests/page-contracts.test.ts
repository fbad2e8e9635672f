import { action, defineModule, prop, view } from '@mortise/core';
import { loadModule } from '@mortise/core/tooling';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { pageContractOf } from '../src/modules/wiring/page-contracts.ts';
import { findDifferences } from '../src/web/releases/find-differences.ts';
import { bootError } from './support.ts';

const bundle = { module: 'desk', manifest: { pages: { 'desk/home': [] }, slots: [] } };

async function differences(built, running, { expected = {}, shared = {} } = {}) {
  const contractOf = async (definition) => {
    const module = await loadModule({ name: 'desk', ...definition });
    return JSON.parse(JSON.stringify(pageContractOf([module], 'desk')));
  };
  return findDifferences(
    bundle,
    { contract: await contractOf(built), vendors: expected },
    { vendors: shared, modules: { desk: { contract: await contractOf(running) } } },
  );
}

const showing = (x, more) => ({
  endpoints: [view({ route: 'GET /', page: 'desk/home', props: { x }, ...more })],
});
const taking = (fields, route = 'POST /') => ({
  endpoints: [action({ route, body: z.object(fields) })],
});
const text = z.string();
const rows = (fields) => z.array(z.object(fields));
const treeOf = (fields) => {
  const Tree = z.object({ ...fields, children: z.lazy(() => z.array(Tree)) });
  return Tree;
};
const shapes = (size) =>
  z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('dot') }),
    z.object({ kind: z.literal('box'), size }),
  ]);

test.each([
  ['a further field', rows({ a: text }), rows({ a: text, b: text })],
  ['a value that is no longer null', text.nullable(), text],
  ['fewer choices', z.enum(['a', 'b']), z.enum(['a'])],
  ['choices in place of text', text, z.enum(['a'])],
  ['an integer for a number', z.number(), z.int()],
  ['another length', text.max(5), text.max(9)],
  ['a prop that is no longer deferred', prop(text).deferred(), text],
  ['a further field of a tree', treeOf({ a: text }), treeOf({ a: text, b: text })],
  ['a named part', z.object({ a: text }).meta({ id: 'DeskPart' }), z.object({ a: text, b: text })],
  ['anything, where the pages take anything', z.unknown(), text],
])('pages fit a server that sends %s', async (_name, built, running) => {
  expect(await differences(showing(built), showing(running))).toEqual([]);
});

test.each([
  [
    rows({ a: text }),
    rows({ b: text }),
    'x[].a: the pages expect it, and the server does not send it',
  ],
  [text, text.nullable(), 'x: the server may send null, and the pages expect string'],
  [z.enum(['a']), z.enum(['a', 'b']), 'x: the server may send "b", and the pages expect "a"'],
  [z.number(), text, 'x: the server may send string, and the pages expect number'],
  [z.date(), z.iso.date(), 'x: the server may send date, and the pages expect date-time'],
  [text, z.unknown(), 'x: the server may send anything, and the pages expect string'],
  [text, prop(text).deferred(), 'x: the pages always expect it, and the server may leave it out'],
  [{ y: text }, { z: text }, 'x.y: the pages expect it, and the server does not send it'],
  [z.record(text, text), z.record(text, z.boolean()), 'x[]: the server may send boolean'],
  [z.tuple([text, text]), z.tuple([text, z.boolean()]), 'x[]: the server may send boolean'],
  [treeOf({ a: text }), treeOf({ a: z.boolean() }), 'x.a: the server may send boolean'],
  [shapes(z.int()), shapes(text), 'x.size: the server may send string'],
])('a prop that has changed is named (%#)', async (built, running, sentence) => {
  expect(await differences(showing(built), showing(running))).toContainEqual(
    expect.stringContaining(`GET /desk, props.${sentence}`),
  );
});

test.each([
  [{ a: text }, { a: text, b: text.optional(), c: text.default('') }, []],
  [{ a: z.enum(['x']) }, { a: z.enum(['x', 'y']).nullable() }, []],
  [{ a: text.optional() }, {}, ['a: the pages send it, and the server would drop it.']],
  [{}, { a: text }, ['a: the server requires it, and the pages may not send it.']],
  [
    { a: z.enum(['x', 'y']) },
    { a: z.enum(['x']) },
    ['a: the pages may send "y", and the server takes "x".'],
  ],
])("an action's input is compared the other way round (%#)", async (built, running, sentences) => {
  expect(await differences(taking(built), taking(running))).toEqual(
    sentences.map((sentence) => `POST /desk, body.${sentence}`),
  );
});

test.each([
  [taking({}, 'PUT /:id'), taking({}, 'PUT /:key'), []],
  [taking({}), {}, ['POST /desk: the pages expect this route, and the server has none.']],
  [{}, showing(text, { page: 'desk/new' }), ['GET /desk: the bundle lacks its page desk/new.']],
  [{}, { slots: [{ component: 'desk/card' }] }, ['The bundle lacks the slot component desk/card.']],
  [
    showing(text, { query: z.object({ tab: text.optional() }) }),
    showing(text),
    ['GET /desk, query.tab: the pages send it, and the server would drop it.'],
  ],
  [
    { csp: { 'frame-src': ['https://pay.example.com'] } },
    {},
    ['csp: the pages need "frame-src https://pay.example.com", which the server does not allow.'],
  ],
])('routes, pages, slots and origins are compared (%#)', async (built, running, sentences) => {
  expect(await differences(built, running)).toEqual(sentences);
});

test.each([
  [{ version: '19.3.0', names: ['use'] }, []],
  [{ version: '19.4.0' }, []],
  [{ version: '19.2.9' }, ['the pages were built with 19.3.1, and the host has 19.2.9.']],
  [{ version: '20.3.1' }, ['the pages were built with 19.3.1, and the host has 20.3.1.']],
  [{ version: '19.3.1', names: [] }, ["the pages import use, which the host's copy lacks."]],
  [undefined, ['the pages import it, and the host does not share it.']],
])('a vendor is compared with %j', async (react, sentences) => {
  const vendors = { expected: { react: { version: '19.3.1', names: ['use'] } }, shared: { react } };
  expect(await differences({}, {}, vendors)).toEqual(sentences.map((each) => `react: ${each}`));
});

test.each([
  [{ 'script-src': ["'unsafe-inline'"] }, `cannot allow "'unsafe-inline'" in script-src`],
  [{ 'script-src': ['https:'] }, 'cannot allow "https:"'],
  [{ 'script-src': ['https://*.com'] }, 'cannot allow "https://*.com"'],
  [{ 'img-src': ['http://example.com'] }, 'such as https://'],
  [{ 'img-src': ['https://a.example.com; script-src *'] }, 'cannot allow'],
  [{ 'img-src': 'https://example.com' }, 'Put them in an array'],
  [{ 'frame-ancestors': ['https://example.com'] }, 'cannot extend "frame-ancestors"'],
])('the policy %j stops the boot', async (csp, message) => {
  expect(await bootError([defineModule({ name: 'desk', csp })])).toContain(message);
});
