import type { Package } from '@mortise/core/tooling';

/** An app that serves only the API, or runs no browser tests, need not install these. */
const OPTIONAL_PEER =
  /^(react|@inertiajs\/react|@mortise\/ui|@axe-core\/.*|@playwright\/.*|@sparticuz\/.*)$/;

const inLib = (path: string, extension = '.js') =>
  path.replace('./src/', './lib/').replace(/\.ts$/, extension);
const mapValues = <Value>(record: object, change: (value: string) => Value) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

export function packedManifest(source: Package & { nx?: object; bin?: object }): object {
  const {
    directory: _directory,
    devDependencies: _development,
    nx: _nx,
    exports = {},
    bin,
    ...unchanged
  } = source;
  const optional = Object.keys(source.peerDependencies ?? {}).filter(
    (name) => source.name !== '@mortise/ui' && OPTIONAL_PEER.test(name),
  );
  return {
    ...unchanged,
    engines: { node: source.name === '@mortise/create' ? '>=20' : '>=24' },
    exports: mapValues(exports, (path) =>
      path.endsWith('.ts') ? { types: inLib(path, '.d.ts'), default: inLib(path) } : inLib(path),
    ),
    bin: bin && mapValues(bin, inLib),
    peerDependenciesMeta: Object.fromEntries(optional.map((name) => [name, { optional: true }])),
  };
}
