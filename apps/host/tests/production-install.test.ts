import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

// `npm run test:packages` does a real install, which takes minutes. These are quick regression tests.
const read = (file) =>
  JSON.parse(readFileSync(join(import.meta.dirname, '../../..', file), 'utf8'));
const { packages } = read('package-lock.json');

test('a production install has the client of every store that a module can use', () => {
  const clients = Object.entries(packages)
    .filter(([path]) => path.startsWith('modules/'))
    .flatMap(([, { peerDependenciesMeta = {} }]) => Object.keys(peerDependenciesMeta));
  expect(clients).toContain('ioredis');
  expect(Object.keys(read('apps/host/package.json').dependencies)).toEqual(
    expect.arrayContaining(clients),
  );
  expect(clients.filter((name) => packages[`node_modules/${name}`].dev)).toEqual([]);
});

test('the command line brings no build tool into production', () => {
  const { dependencies } = read('tools/cli/package.json');
  expect(
    Object.keys(dependencies).filter((name) => /vite|typescript|hey-api|^nx$/.test(name)),
  ).toEqual([]);
});
