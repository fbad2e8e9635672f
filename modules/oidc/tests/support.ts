import * as oidc from 'openid-client';

export const CALLBACK = 'https://client.example.com/callback';

/** Registers a client as `admin`, and configures it by discovery. */
export async function registerClient(admin, issuer, more = {}) {
  const { body } = await admin.post('/api/oidc/clients', {
    name: 'Reports',
    redirectUris: [CALLBACK],
    logoutUris: [CALLBACK],
    permissions: ['orders.view'],
    ...more,
  });
  const execute = [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks];
  const authentication = body.secret ? oidc.ClientSecretBasic(body.secret) : oidc.None();
  return oidc.discovery(new URL(issuer), body.id, undefined, authentication, { execute });
}

/**
 * Follows redirects and submits the consent page, until it reaches the client or a sign-in page.
 */
async function followRedirects(browser, start, { allow }) {
  let url = new URL(start);
  const { origin } = url;
  for (let count = 0; url.origin === origin && !url.pathname.endsWith('/login'); count++) {
    if (count === 20) throw new Error(`The redirects loop at ${url.pathname}`);
    const { headers, status, body } = await browser
      .with({ 'X-Inertia': 'true' })
      .get(url.pathname + url.search);
    const isConsentPage = status === 200 && url.pathname.includes('/consent/');
    const location = isConsentPage
      ? (await browser.post(url.pathname, { allow })).headers.location
      : (headers.location ?? headers['x-inertia-location']);
    if (!location)
      throw new Error(`${url.pathname} responded with ${status}: ${JSON.stringify(body)}`);
    url = new URL(location, url);
  }
  return url;
}

/** `allow` is the user's choice on the consent page. The rest are authorization parameters. */
export async function authorize(client, browser, { allow = true, ...parameters } = {}) {
  const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
  const code_challenge = await oidc.calculatePKCECodeChallenge(pkceCodeVerifier);
  const scope = 'openid email profile offline_access orders.view';
  const start = oidc.buildAuthorizationUrl(client, {
    redirect_uri: CALLBACK,
    scope,
    prompt: 'consent',
    code_challenge,
    code_challenge_method: 'S256',
    ...parameters,
  });
  // Also continues the flow from where a sign-in page leads.
  const resume = async (location) => {
    const url = await followRedirects(browser, new URL(location, start), { allow });
    const redeem = (checks = { pkceCodeVerifier }) =>
      oidc.authorizationCodeGrant(client, url, checks);
    return { url, redeem, resume };
  };
  return resume(start);
}
