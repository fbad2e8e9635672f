import { once } from 'node:events';
import { Mailer } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { pruneHistory } from '../src/history.ts';

const modules = ['@mortise/background-jobs', '@mortise/orders', '@mortise/users'];
const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 });
const sender =
  (app) =>
  (to, more = {}, tenant = undefined) =>
    app.run(
      () =>
        app.get(Mailer).send({
          to,
          template: 'orders/confirmation',
          data: { id: '<b>7</b>', total: '5' },
          ...more,
        }),
      tenant,
    );

describe('through SMTP', async () => {
  const [received, attempts] = [[], []];
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onRcptTo({ address }, _session, done) {
      const responseCode = address.startsWith('gone')
        ? 550
        : address.startsWith('busy') && !attempts.includes(address) && 451;
      attempts.push(address);
      done(responseCode ? Object.assign(new Error('Not now'), { responseCode }) : undefined);
    },
    onData: (stream, _session, done) =>
      simpleParser(stream).then((mail) => done(void received.push(mail))),
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => smtp.close());
  const environment = {
    MORTISE_SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}`,
    MORTISE_MAIL_FROM: 'Shop <shop@example.com>',
  };
  const app = await testApp(import.meta.dirname, { with: modules, environment });
  const send = sender(app);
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
    expect(attempts.filter((address) => address.startsWith('gone'))).toHaveLength(1);
  });

  test("the users module's link goes by mail alone, and is erased once it is sent", async () => {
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
});

describe('into the mailbox', async () => {
  const app = await testApp(import.meta.dirname, { with: modules.slice(1) });
  const send = sender(app);
  const TEMPLATE = '/api/email/template?name=orders/confirmation&language=en';
  const subjectsIn = async (tenant) =>
    (await app.admin({ tenant }).get('/api/email/messages')).body.items.map(
      ({ subject }) => subject,
    );

  test("a tenant's wording comes before the platform's, and that before the module's", async () => {
    await app.admin().put(`${TEMPLATE}&level=platform`, { subject: 'Platform', body: 'x' });
    await app.admin({ tenant: 'north' }).put(TEMPLATE, { subject: 'North\n{{ id }}', body: 'x' });
    for (const tenant of ['north', 'south']) await send('a@example.com', {}, tenant);
    await app.admin().delete(`${TEMPLATE}&level=platform`);
    await app
      .admin({ tenant: 'south' })
      .post(TEMPLATE.replace('?', '/test?'), { to: 'me@example.com' });
    expect([await subjectsIn('north'), await subjectsIn('south')]).toEqual([
      ['North <b>7</b>'],
      ['We have your order', 'Platform'],
    ]);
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

  test('a mail that opens an account is only for admins to read or reword', async () => {
    await app.anonymous().post('/api/auth/forgot', { email: 'admin@example.com' });
    const [operator, tenantAdmin] = [
      app.user({ platformPermissions: ['*'] }),
      app.user({ permissions: ['*'] }),
    ];
    const [{ id }] = (await operator.get('/api/email/messages?level=platform')).body.items;
    const read = async (client) =>
      (await client.get(`/api/email/messages/${id}?level=platform`)).body.text;
    expect([await read(app.admin()), await read(operator), await read(tenantAdmin)]).toEqual([
      expect.stringContaining('?token='),
      null,
      undefined,
    ]);
    const reword = async (client, level) =>
      (
        await client.put(`/api/email/template?name=users/reset&language=en&level=${level}`, {
          subject: 'x',
          body: 'x',
        })
      ).status;
    expect([
      await reword(tenantAdmin, 'tenant'),
      await reword(operator, 'platform'),
      await reword(app.admin(), 'platform'),
    ]).toEqual([404, 403, 204]);
    expect(
      (await app.admin().get(`/api/email/messages/${id}/html?level=platform`)).headers[
        'content-security-policy'
      ],
    ).toMatch(/^sandbox;/);
  });

  test('old mail is removed after the days that are set', async () => {
    await send('a@example.com', {}, 'old');
    const pruneWith = (days) =>
      app
        .run(() => pruneHistory({ settings: { get: async () => days } }))
        .then(() => subjectsIn('old'));
    expect([(await pruneWith(1)).length, (await pruneWith(-1)).length]).toEqual([1, 0]);
  });
});
