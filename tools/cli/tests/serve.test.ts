import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BuiltFiles } from '../src/serve/built-files.ts';
import { DevProxy } from '../src/serve/dev-proxy.ts';
import { ErrorReports } from '../src/serve/error-reports.ts';
import { instrument } from '../src/serve/instrument.ts';
import { toThrown } from '../src/serve/thrown.ts';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mortise-serve-')));
const root = join(folder, 'workspace');
const builtFiles = new BuiltFiles();
const reports = new ErrorReports(root, { files: [], builtFiles });
const proxy = new DevProxy({ clientScript: '', builtFiles, reports, hostnames: ['shop.test'] });
let url = '';

const thrownAt = (file) => ({ message: 'No', stack: `    at run (${join(root, file)}:1:1)` });

function reportOf(thrown) {
  reports.addRequest({ requestId: 'one', route: 'GET /', thrown });
  return reports.ofRequest('one');
}

/** With `node:http`, since `fetch` sets these headers itself. */
function send(path, headers, body) {
  return new Promise((resolve, reject) => {
    request(url + path, { method: body ? 'POST' : 'GET', headers }, resolve)
      .on('error', reject)
      .end(body);
  });
}

beforeAll(async () => {
  for (const file of ['own.ts', '.env', 'notes.txt', 'node_modules/a/a.js', '../outside.ts']) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), 'the source');
  }
  symlinkSync(join(folder, 'outside.ts'), join(root, 'link.ts'));
  url = await proxy.listen({ HOST: '127.0.0.1', PORT: 0 });
  proxy.publish({ failure: 'the source' });
});

afterAll(async () => {
  await proxy.close();
  rmSync(folder, { recursive: true });
});

test("a handler's report quotes the workspace's source", () => {
  expect(reportOf(thrownAt('own.ts')).excerpt).toMatchObject({
    frame: { name: 'run', file: 'own.ts', line: 1 },
    lines: ['the source'],
  });
});

test.each(['.env', 'notes.txt', 'node_modules/a/a.js', '../outside.ts', 'link.ts', 'gone.ts'])(
  'it does not quote %s',
  (file) => expect(reportOf(thrownAt(file)).excerpt).toBeUndefined(),
);

test("neither an error's message nor a page's stack can name a file to quote", () => {
  const { stack } = thrownAt('own.ts');
  expect(reportOf(toThrown(new Error(`Bad input:\n${stack}`))).excerpt).toBeUndefined();
  expect(reports.ofPage({ message: 'No', stack }).excerpt).toBeUndefined();
});

test.each([
  [
    new Error('Outer', { cause: new RangeError('Inner') }),
    'Error: Outer\nCaused by RangeError: Inner',
  ],
  ['text', 'text'],
  [{ code: 1 }, '{"code":1}'],
  [{ code: 1n }, 'A value that cannot be printed was thrown.'],
  [undefined, 'undefined'],
])('whatever is thrown has a message (%#)', (value, message) => {
  expect(toThrown(value).message).toBe(message);
});

test.each([
  [{}, true],
  [{ Host: 'acme.localhost', Origin: 'http://acme.localhost' }, true],
  [{ Host: 'shop.test', 'Sec-Fetch-Site': 'same-origin' }, true],
  [{ Host: 'othershop.test', 'Sec-Fetch-Site': 'same-origin' }, false],
  [{ Origin: 'http://localhost:1' }, false],
  [{ Origin: 'null' }, false],
  [{ 'Sec-Fetch-Site': 'same-site' }, false],
])('with the headers %j, source is shown: %s', async (headers, isShown) => {
  reportOf(thrownAt('own.ts'));
  const report = await send('/_dev/report', headers, '{"requestId":"one"}');
  expect((await text(report)).includes('the source')).toBe(isShown);
  expect((await text(await send('/api/any', headers))).includes('the source')).toBe(isShown);
  const events = (await send('/_dev/events', headers))[Symbol.asyncIterator]();
  expect(String((await events.next()).value).includes('the source')).toBe(isShown);
  await events.return();
});

test('a chunk that has left the disk is still served, also while the host is down', async () => {
  builtFiles.add('/_content/a/old.js', root, 'export {};');
  expect(await text(await send('/shop/_content/a/old.js'))).toBe('export {};');
});

test('source maps are refused under a foreign hostname', async () => {
  const response = await send('/_content/a/a.js.map', { Host: 'other.test' });
  expect(response.resume().statusCode).toBe(403);
});

test.each(['{', '{"stack":1}', 'null'])('the question %s is refused', async (body) => {
  expect((await send('/_dev/report', {}, body)).resume().statusCode).toBe(400);
});

test.each([
  'export default function() {}',
  'export default async function() {}',
  'export default class extends Object {}',
  'export default () => null;',
  'export default function Page() {}',
  'const Page = () => null;\nexport default Page;',
  'const Page = () => null;\nexport { Page as default };',
])('the page of `%s` is registered for Fast Refresh', async (source) => {
  const hooks = `const globalThis = { __mortiseRefresh: () => ({ done: (it) => (registered = it) }) };`;
  const code = `export let registered; ${hooks} ${instrument(source, 'a:page.tsx', true)}`;
  const file = await import(`data:text/javascript;base64,${btoa(code)}`);
  expect(file.default).toBeTypeOf('function');
  expect(file.registered.default).toBe(file.default);
});
