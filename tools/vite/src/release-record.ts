import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { describeModule, Expectations, ReleaseRecord } from '@mortise/core/tooling';
import { type Plugin, parseSync, type Rolldown } from 'vite';
import { versionOf } from './vendor-version.ts';

type Description = Awaited<ReturnType<typeof describeModule>> | { failure: string };

/** Writes `release.json`: the strings of a production build, and what it expects of the server. */
export function releaseRecord(root: string, vendors: readonly string[]): Plugin {
  let description: Promise<Description>;
  return {
    name: 'mortise:release-record',
    apply: (_config, { mode }) => mode !== 'development',
    buildStart() {
      description = describe(root);
    },
    async writeBundle({ dir = join(root, 'dist') }, bundle) {
      const described = await description;
      const write = (record: ReleaseRecord) =>
        writeFileSync(join(dir, 'release.json'), JSON.stringify(record));
      if ('failure' in described) {
        this.warn(`This build cannot be published as a page release: ${described.failure}`);
        return write(described);
      }
      const { contract, ...content } = described;
      const chunks = Object.values(bundle).filter((output) => output.type === 'chunk');
      write({ ...content, expects: { contract, vendors: usedVendors(root, chunks, vendors) } });
    },
  };
}

async function describe(root: string): Promise<Description> {
  const file = join(import.meta.dirname, `describe-module${extname(import.meta.filename)}`);
  const worker = new Worker(file, { workerData: root, execArgv: [] });
  const exited = once(worker, 'exit').then(() => Promise.reject(new Error('It has exited.')));
  try {
    const [json] = await Promise.race([once(worker, 'message'), exited]);
    return JSON.parse(json);
  } catch (error) {
    return { failure: (error as Error).message };
  } finally {
    await worker.terminate();
  }
}

function usedVendors(
  root: string,
  chunks: readonly Rolldown.OutputChunk[],
  vendors: readonly string[],
): Expectations['vendors'] {
  const used = new Map<string, Set<string>>();
  for (const { fileName, code } of chunks) {
    for (const { moduleRequest, entries } of parseSync(fileName, code).module.staticImports) {
      if (!vendors.includes(moduleRequest.value)) continue;
      const names = used.get(moduleRequest.value) ?? new Set();
      for (const { importName } of entries) if (importName.name) names.add(importName.name);
      used.set(moduleRequest.value, names);
    }
  }
  return Object.fromEntries(
    [...used].map(([vendor, names]) => [
      vendor,
      { version: versionOf(vendor, root), names: [...names].sort() },
    ]),
  );
}
