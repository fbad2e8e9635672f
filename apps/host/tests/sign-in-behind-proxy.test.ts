import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { testApp } from '@mortise/testing';
import * as oidc from 'openid-client';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { authorize, registerClient } from '../../../modules/oidc/tests/support.ts';
import { addPasskey } from '../../../modules/users/tests/authenticator.ts';
import { mailbox } from '../../../modules/users/tests/mailbox.ts';
import { ssoMock } from '../../../modules/users/tests/sso-mock.ts';
import { PASSWORD } from './people.ts';

const ADMIN = { email: 'admin@example.com', password: PASSWORD };
const proxy = createServer().listen(0, '127.0.0.1');
await once(proxy, 'listening');
afterAll(() => proxy.close().closeAllConnections());
const origin = `http://localhost:${proxy.address().port}`;
const publicUrl = `${origin}/app`;
const { provider, linkFor } = mailbox();
const sso = await ssoMock();
const app = await testApp(import.meta.dirname, {
  provides: [provider],
  environment: { ...sso.environment, MORTISE_PUBLIC_URL: publicUrl },
});

const cookies = [];
let stripsPath = false;
// As nginx does by default, it sends its upstream's name as Host.
proxy.on('request', (incoming, outgoing) => {
  if (!incoming.url.startsWith('/app/')) return outgoing.writeHead(404).end();
  const path = stripsPath ? incoming.url.slice('/app'.length) : incoming.url;
  const headers = { ...incoming.headers, host: new URL(app.url).host };
  const upstream = request(app.url, { method: incoming.method, path, headers }, (response) => {
    cookies.push(...(response.headers['set-cookie'] ?? []));
    response.pipe(outgoing.writeHead(response.statusCode, response.headers));
  });
  incoming.pipe(upstream);
});
const newBrowser = () => app.anonymous().with({ origin }, origin);

describe.each([
  ['passes the path on', false],
  ['strips the path', true],
])('behind a proxy that rewrites Host and %s', (_name, strips) => {
  const browser = newBrowser();
  beforeAll(async () => {
    stripsPath = strips;
    await browser.post('/app/api/auth/login', ADMIN);
  });

  test('a passkey is bound to the public URL', async () => {
    const canSignIn = await addPasskey(browser, PASSWORD, origin, '/app');
    expect(await canSignIn(newBrowser())).toBe(true);
  });

  test('a mailed link opens its page', async () => {
    await newBrowser().post('/app/api/auth/forgot', ADMIN);
    const { pathname, search, href } = new URL(linkFor(ADMIN.email));
    expect(href).toContain(`${publicUrl}/account/reset?`);
    expect((await newBrowser().page(pathname + search)).props.link).toMatchObject({
      email: ADMIN.email,
    });
  });

  test('SSO redirects back to the public URL', async () => {
    const linking = await browser.post('/app/account/identities', { currentPassword: PASSWORD });
    expect(new URL(linking.headers.location).searchParams.get('redirect_uri')).toBe(
      `${publicUrl}/account/outside/callback`,
    );
    await browser.get(sso.signIn(linking.headers.location, { sub: 'admin' }));

    const visitor = newBrowser();
    const { headers } = await visitor.post('/app/account/outside', { returnTo: '/orders' });
    expect(
      (await visitor.get(sso.signIn(headers.location, { sub: 'admin' }))).headers.location,
    ).toBe('/app/orders');
    expect((await visitor.get('/app/api/account')).body.email).toBe(ADMIN.email);
  });

  test('the OIDC server names only the public URL, and its flow works', async () => {
    const client = await registerClient(app.admin(), publicUrl);
    const urls = Object.values(client.serverMetadata()).filter((value) => /^http/.test(value));
    expect(urls.length).toBeGreaterThan(7);
    expect(urls.filter((url) => !url.startsWith(publicUrl))).toEqual([]);

    const { url } = await authorize(client, newBrowser());
    expect(url.pathname).toBe('/app/account/login');
    expect(url.searchParams.get('returnTo')).toMatch(/^\/consent\//);
    const tokens = await (await authorize(client, browser)).redeem();
    expect(tokens.claims().iss).toBe(publicUrl);
    expect(
      await oidc.fetchUserInfo(client, tokens.access_token, tokens.claims().sub),
    ).toMatchObject({ email: ADMIN.email });

    const logout = oidc.buildEndSessionUrl(client, { id_token_hint: tokens.id_token });
    expect((await browser.get(logout.pathname + logout.search)).body).toContain(
      `action="${publicUrl}/oidc/logout/confirm"`,
    );
  });

  test('every cookie is limited to the public path', async () => {
    await newBrowser().post('/app/api/auth/login', ADMIN);
    expect(cookies).toContainEqual(expect.stringMatching(/^mortise_session=/));
    expect(cookies.filter((cookie) => !/; path=\/app[/;]/.test(cookie))).toEqual([]);
  });
});
