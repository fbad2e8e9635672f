import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/host';
import { growth } from './memory.ts';
import { report, timed } from './report.ts';
import { openSession, runSql } from './session.ts';

const IMPORTED = Number(process.env.BENCH_IMPORT_ROWS ?? 100_000);
const EXPORTED = Number(process.env.BENCH_EXPORT_ROWS ?? 1_000_000);
const TARGET = { atMost: 150 };

interface Bench {
  readonly host: TestHost;
  readonly headers: Record<string, string>;
  sql(text: string): Promise<unknown>;
}

/** What importing and exporting orders adds to the host's resident memory, and how fast they go. */
export async function measure(): Promise<object> {
  return {
    ...(IMPORTED > 0 && (await withHost(measureImport))),
    ...(EXPORTED > 0 && (await withHost(measureExports))),
  };
}

async function withHost(work: (bench: Bench) => Promise<object>): Promise<object> {
  const host = new TestHost(['apps/host/src/main.ts']);
  await host.start();
  try {
    const database = await startEmbeddedPostgres(host.environment.MORTISE_DATA_DIR ?? '');
    const url = database.superuserUrl.replace(/postgres$/, 'mortise');
    return await work({
      host,
      headers: await openSession(host.url),
      sql: (text) => runSql(url, text),
    });
  } finally {
    await host.remove();
  }
}

async function measureImport(bench: Bench): Promise<object> {
  const lines = Array.from(
    { length: IMPORTED },
    (_, n) => `buyer${n}@example.com,${n % 1000}.${10 + (n % 90)},paid\n`,
  );
  let importMs = 0;
  const importMb = await growth(bench.host, async () => {
    importMs = await timed(() =>
      importOrders(bench, `Customer email,Total,Status\n${lines.join('')}`),
    );
  });

  const path = join(bench.host.environment.MORTISE_DATA_DIR ?? '', 'orders.csv');
  writeFileSync(path, lines.map((line) => `other,${line}`).join(''), { mode: 0o644 });
  await bench.sql('alter table orders.order alter id set default uuidv7()');
  const copyMs = await timed(() =>
    bench.sql(`copy orders.order (tenant_id, customer_email, total, status) from '${path}' csv`),
  );
  const importRate = (IMPORTED * 1000) / importMs;
  const copyRate = (IMPORTED * 1000) / copyMs;
  report(`Import of ${IMPORTED} orders`, importMb, 'MB', TARGET);
  report('Its rate', importRate, 'rows/s');
  report('COPY into the same table', copyRate, 'rows/s');
  return { importMb, importRate, copyRate };
}

async function importOrders({ host, headers }: Bench, csv: string): Promise<void> {
  const body = new FormData();
  body.append('file', new File([csv], 'orders.csv'));
  const accepted = await fetch(`${host.url}/api/orders/import`, { method: 'POST', headers, body });
  if (accepted.status !== 202) throw new Error(`The upload got ${await accepted.text()}.`);
  const { id } = (await accepted.json()) as { id: string };
  for (;;) {
    await sleep(250);
    const response = await fetch(`${host.url}/api/imports/${id}`, { headers });
    const status = (await response.json()) as { state: string; created: number };
    if (status.state === 'done' && status.created === IMPORTED) return;
    if (status.state !== 'running')
      throw new Error(`The import ended as ${JSON.stringify(status)}.`);
  }
}

async function measureExports(bench: Bench): Promise<object> {
  // An export reads no word index, whose triggers would take most of the time here.
  await bench.sql(`set session_replication_role = replica;
    insert into orders.order (id, tenant_id, customer_email, total, status, created_at)
    select uuidv7(), 'default', 'buyer' || n || '@example.com', n % 100000 / 100.0, 'paid', now() - n * interval '1 minute'
    from generate_series(1, ${EXPORTED}) n; analyze orders.order`);
  const results: Record<string, number> = {};
  for (const format of ['csv', 'xlsx']) {
    let exportMs = 0;
    const exportMb = await growth(bench.host, async () => {
      exportMs = await timed(() => download(bench, format));
    });
    results[`${format}Mb`] = exportMb;
    results[`${format}Rate`] = (EXPORTED * 1000) / exportMs;
    report(`Export of ${EXPORTED} orders as ${format}`, exportMb, 'MB', TARGET);
    report('Its rate', (EXPORTED * 1000) / exportMs, 'rows/s');
    if (format !== 'csv') continue;
    // A heap that has grown already would hide what the next export adds.
    await bench.host.stop();
    await bench.host.start();
  }
  return results;
}

async function download({ host, headers }: Bench, format: string): Promise<void> {
  const url = `${host.url}/api/orders/export?format=${format}&timeZone=Europe/Berlin`;
  const response = await fetch(url, { headers });
  if (!response.ok) throw new Error(`The export got ${response.status}.`);
  let lines = 0;
  for await (const chunk of response.body ?? []) {
    for (let at = chunk.indexOf(10); at !== -1; at = chunk.indexOf(10, at + 1)) lines++;
  }
  if (format === 'csv' && lines !== EXPORTED + 1) throw new Error(`The export had ${lines} lines.`);
}
