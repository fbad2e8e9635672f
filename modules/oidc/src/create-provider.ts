import {
  type Access,
  type Config,
  hashToken,
  type Logger,
  type Registry,
  type TenantStatus,
  type Translator,
  type UserDirectory,
} from '@mortise/core';
import { independently } from '@mortise/db';
import Provider, { errors, interactionPolicy, type KoaContextWithOIDC } from 'oidc-provider';
import { createAdapter, OPENID_SCOPES } from './adapter.ts';
import { findAdmitted } from './grants.ts';
import type { Key } from './keys.ts';
import { escapeHtml, plainPage } from './plain-page.ts';

const MINUTE = 60;
const HOUR = 3600;
const DAY = 86_400;
const ROUTES = {
  authorization: 'auth',
  token: 'token',
  userinfo: 'userinfo',
  jwks: 'jwks',
  introspection: 'introspect',
  revocation: 'revoke',
  end_session: 'logout',
};

export interface ProviderDependencies {
  config: Config;
  users: UserDirectory;
  tenants: TenantStatus;
  access: Access;
  registry: Registry;
  translator: Translator;
  logger: Logger;
}

export function createProvider(
  { config, users, tenants, access, registry, translator, logger }: ProviderDependencies,
  keys: readonly Key[],
): Provider {
  const policy = interactionPolicy.base();
  // The app's own session decides who is signed in, and not the provider's.
  const differsFromAppSession = (ctx: KoaContextWithOIDC) =>
    access.isDelegated || !ctx.oidc.account || ctx.oidc.session?.accountId !== access.user?.id;
  policy
    .get('login')
    ?.checks.add(
      new interactionPolicy.Check(
        'app_session',
        'The user has to sign in',
        'login_required',
        differsFromAppSession,
      ),
    );
  // Otherwise the app's session would sign the user in again straight after a logout.
  const canSignOut = !!users.endCurrentSession;
  const { t } = translator;
  const renderPage = (ctx: KoaContextWithOIDC, title: string, rest = '') => {
    ctx.type = 'html';
    ctx.body = plainPage({ config, translator }, title, rest);
  };

  const provider = new Provider(config.publicUrl, {
    adapter: (kind) =>
      createAdapter(tenants, kind, () => new errors.InvalidGrant('it has been used')),
    jwks: { keys: keys.map(({ id, jwk }) => ({ ...jwk, kid: id })) },
    cookies: {
      keys: keys.map(({ cookieKey }) => cookieKey),
      long: { path: new URL(config.publicUrl).pathname },
    },
    routes: Object.fromEntries(
      Object.entries(ROUTES).map(([name, path]) => [name, `/oidc/${path}`]),
    ),
    scopes: [...OPENID_SCOPES, ...registry.permissions.map(({ name }) => name)],
    claims: { openid: ['sub'], profile: ['name'], email: ['email', 'email_verified'] },
    responseTypes: ['code'],
    clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
    pkce: { required: () => true },
    rotateRefreshToken: true,
    ttl: {
      AuthorizationCode: MINUTE,
      Interaction: 30 * MINUTE,
      AccessToken: HOUR,
      IdToken: HOUR,
      ClientCredentials: HOUR,
      RefreshToken: 30 * DAY,
      Session: 30 * DAY,
      Grant: 90 * DAY,
    },
    interactions: { policy, url: (_ctx, { uid }) => `${config.publicUrl}/consent/${uid}` },
    clientBasedCORS: (_ctx, origin, client) =>
      !!client.redirectUris?.some((uri) => new URL(uri).origin === origin),
    findAccount: async (ctx, id) => {
      const user = await findAdmitted({ users, tenants }, ctx.oidc.client?.clientId ?? '', id);
      if (!user) return undefined;
      return {
        accountId: id,
        claims: () => ({
          sub: id,
          name: user.name,
          ...(user.email && { email: user.email, email_verified: !!user.emailConfirmed }),
        }),
      };
    },
    renderError: (ctx, { error, error_description = '' }) =>
      renderPage(
        ctx,
        t('core.ui.requestFailed'),
        `<p>${escapeHtml(`${error}: ${error_description}`)}</p>`,
      ),
    features: {
      devInteractions: { enabled: false },
      dPoP: { enabled: false },
      pushedAuthorizationRequests: { enabled: false },
      resourceIndicators: { enabled: false },
      clientCredentials: { enabled: true },
      revocation: {
        enabled: true,
        allowedPolicy: (_ctx, client, token) => token.clientId === client.clientId,
      },
      introspection: {
        enabled: true,
        allowedPolicy: (_ctx, client, token) => token.clientId === client.clientId,
      },
      rpInitiatedLogout: {
        enabled: canSignOut,
        logoutSource: (ctx, form) =>
          renderPage(
            ctx,
            t('oidc.signOutQuestion'),
            `${form}<button form="op.logoutForm" name="logout" value="yes">${t('oidc.signOut')}</button>`,
          ),
        postLogoutSuccessSource: (ctx) => renderPage(ctx, t('oidc.signedOut')),
      },
    },
  });
  // By default the provider builds URLs from the request, whose Host and path a proxy may have
  // rewritten.
  Object.assign(provider.OIDCContext.prototype, { urlFor: provider.urlFor.bind(provider) });
  provider.Client.prototype.compareClientSecret = function (given) {
    return hashToken(given) === this.clientSecret;
  };
  provider.use(async (ctx, next) => {
    if (!canSignOut && ctx.path === `/oidc/${ROUTES.end_session}`) {
      ctx.status = 404;
      return renderPage(ctx as KoaContextWithOIDC, t('oidc.errors.noSignOut'));
    }
    await next();
    const { oidc } = ctx as KoaContextWithOIDC;
    // The provider also ends its own session when the account changes, which is not a logout.
    const isRequestedLogout =
      oidc?.route === 'end_session_confirm' &&
      oidc.params?.logout &&
      ctx.status < 400 &&
      !ctx.response.get('Location')?.includes('/oidc/auth/');
    if (isRequestedLogout)
      await independently(async () => users.endCurrentSession?.(ctx.req, ctx.res));
  });
  provider.on('server_error', (_ctx, err) => logger.error({ err }, 'The OIDC provider failed'));
  return provider;
}
