import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

type Benchmark = () => Promise<{ measure(): Promise<object> }>;

const BENCHMARKS: Record<string, Benchmark> = {
  weight: () => import('./weight.ts'),
  memory: () => import('./memory.ts'),
  transfer: () => import('./transfer.ts'),
  refusals: () => import('./refusals.ts'),
  edit: () => import('./edit.ts'),
  http: () => import('./http.ts'),
  rows: () => import('./rows.ts'),
  lists: () => import('./lists/lists.ts'),
  queue: () => import('./queue.ts'),
  modules: () => import('./modules.ts'),
  soak: () => import('./soak.ts'),
};

const { values } = parseArgs({ options: { only: { type: 'string' }, json: { type: 'string' } } });
const names = values.only?.split(',') ?? Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(1);
}

const results: Record<string, object | undefined> = {};
for (const name of names) {
  console.log(`\n${name}`);
  results[name] = await (await BENCHMARKS[name]?.())?.measure();
}
if (values.json) writeFileSync(values.json, `${JSON.stringify(results, null, 2)}\n`);
