import { once } from 'node:events';
import { endpoint, Mailer } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { SMTPServer } from 'smtp-server';
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Relay } from '../../../tools/testing/src/relay.ts';
import { Message } from '../src/models/message.ts';

const seen = { connections: 0, passwords: [], recipients: [] };
const refusals = new Map();
const respond = (stage, done) => {
  const [responseCode, message] = refusals.get(stage) ?? [];
  done(responseCode && Object.assign(new Error(message), { responseCode }));
};

async function startServer(options) {
  const server = new SMTPServer({
    ...options,
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    hideSMTPUTF8: true,
    closeTimeout: 100,
    onConnect(_session, done) {
      seen.connections++;
      done();
    },
    onAuth({ password }, { secure }, done) {
      seen.passwords.push({ password, secure });
      done(null, { user: 'user' });
    },
    onMailFrom: (_email, _session, done) => respond('sender', done),
    onRcptTo: (_email, _session, done) => respond('recipient', done),
    onData(stream, { envelope }, done) {
      seen.recipients.push(envelope.rcptTo[0].address);
      stream.resume().on('end', done).on('error', done);
    },
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => server.close());
  return server.server.address().port;
}

const port = await startServer({ disabledCommands: ['STARTTLS'] });
const tlsPort = await startServer({});
const MORTISE_SMTP_URL = `smtp://127.0.0.1:${port}`;
const careless = {
  name: 'careless',
  endpoints: [
    endpoint({
      route: 'POST /',
      uses: { mailer: Mailer },
      handle: ({ mailer }) => mailer.send({ to: 'a@example.com', template: 'no/such', data: {} }),
    }),
  ],
};
const app = await testApp(import.meta.dirname, {
  with: ['@mortise/background-jobs', '@mortise/orders', careless],
  environment: { MORTISE_SMTP_URL, MORTISE_MAIL_FROM: 'shop@example.com' },
});

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const logged = (text) => app.logs.filter((line) => JSON.stringify(line).includes(text));
const health = () => app.anonymous().get('/health/ready');
const resend = (id, client = app.admin()) => client.post(`/api/email/messages/${id}/resend`);
const waitForMessage = (to, expected) =>
  until(async () => {
    const [message] = (await app.admin().get(`/api/email/messages?search=${to}`)).body.items;
    expect(message).toMatchObject(expected);
    return message;
  });
const send = (to) =>
  app.run(() =>
    app.get(Mailer).send({ to, template: 'orders/confirmation', data: { id: '1', total: '1' } }),
  );

async function restartWith(environment) {
  onTestFinished(() => app.restart());
  await app.restart(environment);
}

beforeEach(() => {
  refusals.clear();
  seen.passwords.length = 0;
  app.logs.length = 0;
});

test.each([
  ['sender', 553, 'Not yours', 'MORTISE_MAIL_FROM'],
  ['recipient', 553, '5.7.1 Sender address rejected', 'Sender address rejected'],
])('a sender that is refused at the %s is logged and retried', async (stage, code, text, hint) => {
  refusals.set(stage, [code, text]);
  await send(`${stage}@example.com`);
  await waitForMessage(stage, { status: 'queued', error: expect.stringContaining(hint) });
  expect(logged('will be tried again')[0].cause).toContain('553');
  refusals.clear();
  await waitForMessage(stage, { status: 'sent', error: null });
});

test('a mail that has failed is logged, and can be resent with the email.resend permission', async () => {
  refusals.set('recipient', [550, '5.1.1 No such user']);
  await send('unknown@example.com');
  const { id } = await waitForMessage('unknown', { status: 'failed' });
  expect(logged('A mail has failed')).toMatchObject([{ id }]);
  refusals.clear();
  expect((await resend(id, app.user({ permissions: ['email.view'] }))).status).toBe(403);
  expect((await resend(id, app.admin({ tenant: 'other' }))).status).toBe(404);
  expect((await resend(id, app.user({ permissions: ['email.resend'] }))).status).toBe(204);
  await waitForMessage('unknown', { status: 'sent' });
  expect((await resend(id)).body.code).toBe('email.already_sent');
});

test('a mail from the mailbox can be sent once there is a server, also to an IDN', async () => {
  await app.restart({ MORTISE_SMTP_URL: '' });
  await send('kept@example.com');
  const { id } = await waitForMessage('kept', { status: 'kept' });
  expect((await resend(id)).body.code).toBe('email.no_server');
  await app.run(() => Message.query().findById(id).patch({ to: 'max@müller.de' }));
  await app.restart();
  await resend(id);
  await waitForMessage('max', { status: 'sent' });
  expect(seen.recipients).toContain('max@müller.de');
});

test('the default sender gets a warning at boot, but only with SMTP on', async () => {
  await app.restart({ MORTISE_MAIL_FROM: '', MORTISE_SMTP_URL: '' });
  expect(logged('Set MORTISE_MAIL_FROM')).toHaveLength(0);
  await restartWith({ MORTISE_MAIL_FROM: '' });
  expect(logged('Set MORTISE_MAIL_FROM')).toHaveLength(1);
});

test('a password is sent in plaintext only to loopback or to the allowed host', async () => {
  // This reaches the servers above, by an IP address that does not count as loopback.
  const elsewhere = `smtp://user:s3cret@0.0.0.0:${port}?requireTLS=false`;
  await restartWith({ MORTISE_SMTP_URL: elsewhere, MORTISE_SMTP_ALLOW_PLAINTEXT: 'other' });
  await send('guarded@example.com');
  await waitForMessage('guarded', {
    error: expect.stringContaining('MORTISE_SMTP_ALLOW_PLAINTEXT'),
  });
  expect(seen.passwords).toEqual([]);

  for (const [environment, secure] of [
    [{ MORTISE_SMTP_URL: elsewhere, MORTISE_SMTP_ALLOW_PLAINTEXT: '0.0.0.0' }, false],
    [{ MORTISE_SMTP_URL: `smtp://user:s3cret@127.0.0.1:${port}` }, false],
    [
      { MORTISE_SMTP_URL: `smtp://user:s3cret@0.0.0.0:${tlsPort}?tls.rejectUnauthorized=false` },
      true,
    ],
  ]) {
    await app.restart({ ...environment, MORTISE_ROLE: 'web' });
    seen.passwords.length = 0;
    await until(async () => expect((await health()).body.status).toBe('ok'));
    expect(seen.passwords).toEqual([{ password: 's3cret', secure }]);
  }
});

test('a template that is not registered is a logged 500, and a 404 only where it is looked up', async () => {
  expect((await app.admin().post('/api/careless')).status).toBe(500);
  expect(logged('A request failed')[0].err.message).toContain('"no/such"');
  const preview = await app.admin().get('/api/email/template/html?name=no/such&language=en');
  expect(preview.status).toBe(404);
});

test('health probes share one connection, and an unresponsive server leaves the host ready', async () => {
  await restartWith({ MORTISE_ROLE: 'web' });
  const before = seen.connections;
  for (let probe = 0; probe < 5; probe++) await health();
  expect(seen.connections - before).toBe(1);

  const relay = await Relay.before(MORTISE_SMTP_URL);
  onTestFinished(() => relay.close());
  relay.silence();
  await app.restart({ MORTISE_SMTP_URL: `${relay.url}?greetingTimeout=500` });
  await send('waiting@example.com');
  expect(await health()).toMatchObject({ status: 200, body: { status: 'degraded' } });
  await waitForMessage('waiting', { status: 'queued', error: expect.stringContaining('Greeting') });
});

test.each([
  ['smtp://127.0.0.1:1#s3cret@127.0.0.1:1', 'percent-encoded'],
  ['smtp://127.0.0.1:1/s3cret@127.0.0.1:1', 'percent-encoded'],
  ['smtp://user:s3cret#1@127.0.0.1:1', 'percent-encoded'],
  ['smtp://user:s3cret@127.0.0.1:1?connectionTimeout=5s', 'milliseconds'],
])('%s stops the boot with an error that names the fix', async (MORTISE_SMTP_URL, fix) => {
  const { message } = await app.restart({ MORTISE_SMTP_URL }).catch((error) => error);
  expect(message).toContain(fix);
  expect(message).not.toContain('s3cret');
});
