import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/host';
import { report } from './report.ts';
import { openSession, runSql } from './session.ts';

const ROWS = 1_000_000;

/** How far the host's resident memory rises during a 1 GB upload and a million-row export. */
export async function measure(): Promise<object> {
  const limits = { MORTISE_SETTING_FILE_STORAGE_MAX_MEGABYTES: '2000' };
  const host = new TestHost(['apps/host/src/main.ts'], limits);
  await host.start();
  try {
    const headers = await openSession(host.url);
    const database = await startEmbeddedPostgres(host.environment.MORTISE_DATA_DIR ?? '');
    await runSql(
      database.superuserUrl.replace(/postgres$/, 'mortise'),
      `insert into audit_logs.entry (id, tenant_id, kind, action, entity, entity_id, user_name, before, after)
       select uuidv7(), 'default', 'change', 'updated', 'orders.order', n, 'Admin', '{"total": "1.00"}', '{"total": "2.00"}'
       from generate_series(1, ${ROWS}) n; analyze audit_logs.entry`,
    );
    await upload(host.url, headers, 1);
    const uploadMb = await growth(host, () => upload(host.url, headers, 1000));
    const exportMb = await growth(host, () => exportLog(host.url, headers));
    report('1 GB upload', uploadMb, 'MB', { atMost: 100 });
    report('Export of a million audit rows', exportMb, 'MB', { atMost: 100 });
    return { uploadMb, exportMb };
  } finally {
    await host.remove();
  }
}

export function residentMb({ pid }: TestHost): number {
  return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}

export async function growth(host: TestHost, work: () => Promise<void>): Promise<number> {
  const samples = [residentMb(host)];
  const timer = setInterval(() => samples.push(residentMb(host)), 50);
  await work().finally(() => clearInterval(timer));
  return Math.max(...samples) - (samples[0] as number);
}

function upload(
  baseUrl: string,
  headers: Record<string, string>,
  megabytes: number,
): Promise<void> {
  const parts = [
    '--x\r\nContent-Disposition: form-data; name="file"; filename="large.bin"\r\n\r\n',
    ...Array(megabytes).fill(Buffer.alloc(1e6, 7)),
    '\r\n--x--\r\n',
  ];
  return new Promise((resolve, reject) => {
    const options = {
      method: 'POST',
      headers: { ...headers, 'Content-Type': 'multipart/form-data; boundary=x' },
    };
    const outgoing = request(`${baseUrl}/api/files`, options, (response) =>
      response.resume().statusCode === 201
        ? resolve()
        : reject(new Error(`The upload got ${response.statusCode}.`)),
    );
    pipeline(Readable.from(parts), outgoing).catch(reject);
  });
}

async function exportLog(baseUrl: string, headers: Record<string, string>): Promise<void> {
  let lines = 0;
  for await (const chunk of (await fetch(`${baseUrl}/api/audit-logs/export`, { headers })).body ??
    []) {
    for (let at = chunk.indexOf(10); at !== -1; at = chunk.indexOf(10, at + 1)) lines++;
  }
  if (lines <= ROWS) throw new Error(`The export had only ${lines} lines.`);
}
