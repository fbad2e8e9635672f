import { generateKeyPairSync, hash, randomUUID, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';

const CLIENT = { id: 'app', secret: 'a secret/with+signs' };
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });

function jwt(claims) {
  const parts = [{ alg: 'RS256' }, claims].map((part) =>
    Buffer.from(JSON.stringify(part)).toString('base64url'),
  );
  const content = parts.join('.');
  return `${content}.${sign('sha256', Buffer.from(content), privateKey).toString('base64url')}`;
}

function clientOf(request, form) {
  const basic = request.headers.authorization?.replace('Basic ', '');
  if (!basic) return { method: 'client_secret_post', secret: form.get('client_secret') };
  return {
    method: 'client_secret_basic',
    secret: new URLSearchParams(`s=${atob(basic).split(':')[1]}`).get('s'),
  };
}

/**
 * An SSO provider on loopback. `faults` injects one per path: `silent`, `stall`, `drop` or `fail`.
 */
export async function ssoMock() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterAll(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const authorizations = new Map();
  const mock = {
    metadata: {},
    faults: {},
    requests: [],
    environment: {
      MORTISE_SSO_ISSUER: issuer,
      MORTISE_SSO_CLIENT_ID: CLIENT.id,
      MORTISE_SSO_CLIENT_SECRET: CLIENT.secret,
    },
    /** Signs a person in at the authorization URL, and returns the app's callback path. */
    signIn(location, { sub = randomUUID(), idToken = {}, userInfo = {} }) {
      const query = Object.fromEntries(new URL(location).searchParams);
      const code = randomUUID();
      authorizations.set(code, { query, sub, idToken, userInfo });
      return `${new URL(query.redirect_uri).pathname}?code=${code}&state=${query.state}`;
    },
  };

  const handlers = {
    '/.well-known/openid-configuration': () => ({
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      userinfo_endpoint: `${issuer}/userinfo`,
      ...mock.metadata,
    }),
    '/token': async (request) => {
      const form = new URLSearchParams(await text(request));
      const { method, secret } = clientOf(request, form);
      const methods = mock.metadata.token_endpoint_auth_methods_supported ?? [
        'client_secret_basic',
      ];
      if (!methods.includes(method) || secret !== CLIENT.secret) return { error: 'invalid_client' };
      const { query, sub, idToken } = authorizations.get(form.get('code'));
      const challenge = hash('sha256', form.get('code_verifier'), 'base64url');
      if (challenge !== query.code_challenge || form.get('redirect_uri') !== query.redirect_uri)
        return { error: 'invalid_grant' };
      const iat = Math.floor(Date.now() / 1000);
      const claims = { iss: issuer, aud: CLIENT.id, iat, exp: iat + 3600, nonce: query.nonce, sub };
      return {
        token_type: 'Bearer',
        access_token: form.get('code'),
        id_token: jwt({ ...claims, ...idToken }),
      };
    },
    '/userinfo': (request) => {
      const { sub, userInfo } = authorizations.get(
        request.headers.authorization.replace('Bearer ', ''),
      );
      return { sub, ...userInfo };
    },
  };
  server.on('request', async (request, response) => {
    mock.requests.push(request.url);
    const fault = mock.faults[request.url];
    const headers = { 'content-type': 'application/json' };
    if (fault === 'drop') request.socket.destroy();
    if (fault === 'stall') response.writeHead(200, headers).write('{');
    if (fault === 'fail') response.writeHead(502).end('Bad Gateway');
    if (fault) return;
    const body = await handlers[request.url](request);
    response.writeHead(body.error ? 400 : 200, headers).end(JSON.stringify(body));
  });
  return mock;
}
