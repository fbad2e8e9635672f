import { once } from 'node:events';
import { Mailer } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { pruneHistory } from '../src/history.ts';

const modules = ['@mortise/background-jobs', '@mortise/orders', '@mortise/users'];
const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 });
const senderFor =
  (app) =>
  (to, { language, tenant } = {}) => {
    const data = { id: '<b>7</b>', total: '5' };
    const mail = { to, template: 'orders/confirmation', data, language };
    return app.run(() => app.get(Mailer).send(mail), tenant);
  };

describe('through SMTP', async () => {
  const received = [];
  const attempts = [];
  function rejectionCodeFor(email) {
    if (email.startsWith('gone')) return 550;
    if (email.startsWith('busy') && !attempts.includes(email)) return 451;
    return undefined;
  }
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onRcptTo({ address: email }, _session, done) {
      const responseCode = rejectionCodeFor(email);
      attempts.push(email);
      done(responseCode ? Object.assign(new Error('Not now'), { responseCode }) : undefined);
    },
    async onData(stream, _session, done) {
      received.push(await simpleParser(stream));
      done();
    },
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => smtp.close());
  const environment = {
    MORTISE_SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}`,
    MORTISE_MAIL_FROM: 'Shop <shop@example.com>',
  };
  const app = await testApp(import.meta.dirname, { with: modules, environment });
  const send = senderFor(app);
  const arrival = (to) =>
    until(
      () =>
        received.find((mail) => mail.to.text === to) ??
        Promise.reject(new Error(`No mail to ${to}`)),
    );
  const statusOf = async (to, level = 'tenant') =>
    (await app.admin().get(`/api/email/messages?search=${to}&level=${level}`)).body.items[0];

  test('a mail arrives in its language, escaped, with a text part', async () => {
    await send('kunde@example.com', { language: 'de' });
    expect(await arrival('kunde@example.com')).toMatchObject({
      subject: 'Wir haben Ihre Bestellung',
      from: { text: '"Shop" <shop@example.com>' },
      html: expect.stringContaining('&lt;b&gt;7'),
      text: expect.stringContaining('Ihre Nummer ist <b>7</b>.'),
    });
    await expect(send('a@example.com\r\nBcc: b@example.com')).rejects.toThrow('email');
  });

  test('a temporary failure is retried, and a permanent one is not', async () => {
    await Promise.all([send('busy@example.com'), send('gone@example.com')]);
    await arrival('busy@example.com');
    await until(async () =>
      expect(await statusOf('busy')).toMatchObject({ status: 'sent', error: null }),
    );
    expect(await statusOf('gone')).toMatchObject({
      status: 'failed',
      error: expect.stringContaining('550'),
    });
    expect(attempts.filter((email) => email.startsWith('gone'))).toHaveLength(1);
  });

  test("the users module's link is delivered only by mail, and is erased once it is sent", async () => {
    expect(
      (await app.admin().post('/api/users/invitations', { email: 'guest@example.com' })).body,
    ).toEqual({});
    expect((await arrival('guest@example.com')).text).toContain('/account/invitation?token=');
    await until(async () => expect((await statusOf('guest', 'platform')).status).toBe('sent'));
    const { id } = await statusOf('guest', 'platform');
    expect((await app.admin().get(`/api/email/messages/${id}?level=platform`)).body).toMatchObject({
      html: null,
      text: null,
    });
  });

  test("a link does not wait behind its tenant's other mail", async () => {
    await app.restart({ MORTISE_ROLE: 'web' });
    for (let n = 0; n < 5; n++) await send(`bulk${n}@example.com`);
    await app.admin().post('/api/users/invitations', { email: 'urgent@example.com' });
    attempts.length = 0;
    await app.restart({ MORTISE_ROLE: 'worker', MORTISE_JOB_CONCURRENCY: '1' });
    await arrival('urgent@example.com');
    expect(attempts.slice(0, 2)).toEqual(['bulk0@example.com', 'urgent@example.com']);
  });
});

describe('into the mailbox', async () => {
  const app = await testApp(import.meta.dirname, { with: modules.slice(1) });
  const send = senderFor(app);
  const TEMPLATE = '/api/email/template?name=orders/confirmation&language=en';
  const subjectsIn = async (tenant) =>
    (await app.admin({ tenant }).get('/api/email/messages')).body.items.map(
      ({ subject }) => subject,
    );

  test("a tenant's override comes before the platform's, and that before the module's template", async () => {
    await app.admin().put(`${TEMPLATE}&level=platform`, { subject: 'Platform', body: 'x' });
    await app.admin({ tenant: 'north' }).put(TEMPLATE, { subject: 'North\n{{ id }}', body: 'x' });
    for (const tenant of ['north', 'south']) await send('a@example.com', { tenant });
    await app.admin().delete(`${TEMPLATE}&level=platform`);
    await app
      .admin({ tenant: 'south' })
      .post(TEMPLATE.replace('?', '/test?'), { to: 'me@example.com' });
    expect(await subjectsIn('north')).toEqual(['North <b>7</b>']);
    expect(await subjectsIn('south')).toEqual(['We have your order', 'Platform']);
  });

  test.each([
    '{% if %',
    "{% include 'package.json' %}",
    '{% for i in (1..999999999) %}x{% endfor %}',
    '{{ id | nonsense }}',
  ])('the body %s is refused', async (body) => {
    expect((await app.admin().put(TEMPLATE, { subject: 'x', body })).body.errors).toHaveProperty(
      'body',
    );
  });

  test('only admins can read or edit a mail that gives access to an account', async () => {
    await app.anonymous().post('/api/auth/forgot', { email: 'admin@example.com' });
    const operator = app.user({ platformPermissions: ['*'] });
    const tenantAdmin = app.user({ permissions: ['*'] });
    const [{ id }] = (await operator.get('/api/email/messages?level=platform')).body.items;
    const read = async (client) =>
      (await client.get(`/api/email/messages/${id}?level=platform`)).body.text;
    expect(await read(app.admin())).toContain('?token=');
    expect(await read(operator)).toBeNull();
    expect(await read(tenantAdmin)).toBeUndefined();

    const edit = async (client, level) => {
      const path = `/api/email/template?name=users/reset&language=en&level=${level}`;
      return (await client.put(path, { subject: 'x', body: 'x' })).status;
    };
    expect(await edit(tenantAdmin, 'tenant')).toBe(404);
    expect(await edit(operator, 'platform')).toBe(403);
    expect(await edit(app.admin(), 'platform')).toBe(204);

    const { headers } = await app.admin().get(`/api/email/messages/${id}/html?level=platform`);
    expect(headers['content-security-policy']).toMatch(/^sandbox;/);
  });

  test('mail older than the retention period is deleted', async () => {
    await send('a@example.com', { tenant: 'old' });
    const pruneAfter = (days) =>
      app.run(() => pruneHistory({ settings: { get: async () => days } }));
    await pruneAfter(1);
    expect(await subjectsIn('old')).toHaveLength(1);
    await pruneAfter(-1);
    expect(await subjectsIn('old')).toHaveLength(0);
  });
});
