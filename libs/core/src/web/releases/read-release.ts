import { SetupError } from '../../kernel/errors/setup-error.ts';
import { assetPath, type ModuleContent, readBuiltFile, readBundle } from '../assets/bundle.ts';
import type { Expectations } from './page-contract.ts';
import type { ReleaseContent } from './release-table.ts';

const MAX_MEGABYTES = 50;

/** `dist/release.json` of a module: what a production build records for publishing. */
export type ReleaseRecord = (ModuleContent & { expects: Expectations }) | { failure: string };

export interface BuiltRelease extends ReleaseContent {
  /** By their paths below `/_content/`. */
  readonly files: ReadonlyMap<string, Buffer>;
}

/** Reads a module's `dist/`, and nothing of its source. */
export function readRelease(module: string, packageDirectory: string): BuiltRelease {
  const refuse = (cause: string) =>
    new SetupError(`${cause} Run "npx nx build ${module}", and publish again.`);
  const readJson = <T>(read: () => T): T => {
    try {
      return read();
    } catch {
      throw refuse(`The build of ${module} is damaged.`);
    }
  };
  const text = readBuiltFile(packageDirectory, 'release.json');
  if (!text) throw refuse(`${module} has no production build that can be published.`);
  const record: ReleaseRecord = readJson(() => JSON.parse(text.toString()));
  if ('failure' in record)
    throw refuse(`The build of ${module} could not read its server code:\n${record.failure}\n`);

  const bundle = readJson(() => readBundle({ ...record, name: module, packageDirectory }));
  if (!bundle.manifest) throw refuse(`The build of ${module} has no manifest.`);
  const files = new Map<string, Buffer>();
  let bytes = 0;
  for (const file of bundle.manifest.files) {
    const content = readBuiltFile(packageDirectory, file);
    if (!content) throw refuse(`The build of ${module} lacks ${file}.`);
    files.set(assetPath(module, file), content);
    bytes += content.length;
    if (bytes > MAX_MEGABYTES * 1024 * 1024) {
      throw new SetupError(
        `The build of ${module} is larger than ${MAX_MEGABYTES} MiB. Leave out source maps, or serve large files from elsewhere.`,
      );
    }
  }
  return { bundle, expects: record.expects, files };
}
