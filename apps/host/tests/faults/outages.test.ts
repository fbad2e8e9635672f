import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { stores } from '../../../../modules/file-storage/tests/emulators.ts';
import { hasRedis, startRedis } from '../../../../modules/rate-limiting/tests/redis-server.ts';
import { Relay } from '../../../../tools/testing/src/relay.ts';
import { startCluster } from './cluster.ts';
import { expectNothingLost, startTraffic } from './traffic.ts';

const SILENCE_MS = 15_000;
const s3 = await stores.S3();
const until = (check) => vi.waitFor(check, { timeout: 150_000, interval: 500 });

async function relayTo(url) {
  const relay = await Relay.before(url);
  onTestFinished(() => relay.close());
  return relay;
}

async function startSmtp() {
  const received = new Set();
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData: (stream, _session, done) =>
      simpleParser(stream).then(({ messageId }) => {
        received.add(messageId.slice(1, 37));
        done();
      }, done),
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return { url: `smtp://127.0.0.1:${server.server.address().port}`, received };
}

/** Uploads files while the traffic runs, and records the responses. */
function startUploads(traffic, host) {
  const uploads = { stored: new Map(), statuses: new Set() };
  const download = (id) => traffic.call(host, 't0', 'GET', `/api/files/${id}/content`);
  const done = (async () => {
    for (let turn = 0; traffic.isRunning; turn++) {
      const form = new FormData();
      form.append('file', new File([`file ${turn}`], 'a.txt'));
      const response = await traffic.call(host, 't0', 'POST', '/api/files', form);
      const { id } = await response.json();
      uploads.statuses.add(response.status);
      if (response.ok) uploads.stored.set(id, `file ${turn}`);
      await sleep(500);
    }
  })();
  return Object.assign(uploads, { download, done });
}

test.runIf(hasRedis)(
  'a host loses nothing while PostgreSQL, S3, SMTP and Redis hang, drop connections and recover',
  { timeout: 400_000 },
  async () => {
    const cluster = await startCluster();
    const smtp = await startSmtp();
    const database = await relayTo(cluster.postgres.url);
    const store = await relayTo(s3.MORTISE_S3_ENDPOINT);
    const mail = await relayTo(smtp.url);
    const redis = await relayTo(await startRedis());
    const services = [store, mail, redis];
    const host = cluster.addHost(database.url, {
      ...s3,
      MORTISE_S3_ENDPOINT: store.url,
      MORTISE_FILES_TIMEOUT_SECONDS: '2',
      MORTISE_SMTP_URL: `${mail.url}?greetingTimeout=2000&socketTimeout=4000`,
      MORTISE_MAIL_FROM: 'shop@example.com',
      MORTISE_RATE_LIMIT_STORE: redis.url,
      MORTISE_JOB_CONCURRENCY: '8',
    });
    await host.start();
    const traffic = await startTraffic([host], { pauseMs: 4000 });
    onTestFinished(traffic.stop);
    const uploads = startUploads(traffic, host);
    const health = async () => (await fetch(`${host.url}/health/ready`)).json();
    await until(() => expect(smtp.received.size).toBeGreaterThan(0));
    await until(() => expect(uploads.stored.size).toBeGreaterThan(0));

    // The database stays up at first, so that requests and jobs reach the other services.
    for (const relay of services) relay.silence();
    await until(async () => {
      const failing = (await health()).checks.filter(({ healthy }) => !healthy);
      expect(failing.map(({ module }) => module)).toEqual(
        expect.arrayContaining(['email', 'file-storage', 'rate-limiting']),
      );
      expect(uploads.statuses).toContain(503);
    });
    const signIn = await traffic.call(host, 't0', 'POST', '/api/auth/login', {});
    expect(signIn.status).toBe(422);

    database.silence();
    await sleep(SILENCE_MS);
    expect((await health()).status).toBe('failing');
    for (const relay of services) relay.drop();
    database.restore();
    await traffic.waitForSuccesses();
    database.drop();
    for (const relay of [database, ...services]) relay.restore();

    const storedBefore = uploads.stored.size;
    await until(() => expect(uploads.stored.size).toBeGreaterThan(storedBefore));
    await Promise.all([traffic.stop(), uploads.done]);
    await expectNothingLost(cluster, traffic);
    expect(uploads.statuses).toEqual(new Set([201, 503]));
    for (const [id, content] of uploads.stored)
      await until(async () => expect(await (await uploads.download(id)).text()).toBe(content));
    await until(async () => {
      // Skips the pauses between retries, which by now are long.
      await cluster.sql(
        `update background_jobs_queue.job set start_after = now() where state = 'retry'`,
      );
      const messages = await cluster.sql('select id from email.message');
      expect(messages.filter(({ id }) => !smtp.received.has(id))).toEqual([]);
    });
    await until(async () => expect((await health()).status).toBe('ok'));
    for (const line of [
      'No jobs can be fetched',
      'file store made no progress',
      'A mail was not sent',
      'Redis is unavailable',
    ])
      expect(host.output).toContain(line);

    for (const relay of [database, ...services]) relay.silence();
    await host.stop('SIGTERM');
    expect(host.output).not.toContain('A step of the shutdown failed');
  },
);
