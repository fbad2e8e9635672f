import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Config,
  DomainError,
  ForbiddenError,
  type Logger,
  NotFoundError,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type { ClientAuth, Configuration } from 'openid-client';
import { nameOf, verifiedEmailOf } from './claims.ts';
import { readSsoOptions, type SsoOptions } from './variables.ts';

const HEALTH_CACHE_MS = 15_000;
/** Less than a readiness probe usually waits, so that a provider that hangs fails no probe. */
const HEALTH_WAIT_MS = 750;
const library = () => import('openid-client');

/** Binds the provider's response to the browser that started the sign-in. */
export interface Checks {
  readonly pkceCodeVerifier: string;
  readonly expectedState: string;
  readonly expectedNonce: string;
}

export interface SsoProfile {
  readonly issuer: string;
  readonly subject: string;
  readonly verifiedEmail?: string;
  readonly name?: string;
}

/** The OpenID Connect client. Each sign-in repeats discovery, so a failure is never cached. */
export class SsoProviderClient {
  readonly #config: Config;
  readonly #logger: Logger;
  readonly #options?: SsoOptions;
  #isReachable = false;
  #probe?: { readonly at: number; readonly done: Promise<unknown> };

  constructor({ config, logger }: { config: Config; logger: Logger }) {
    this.#config = config;
    this.#logger = logger;
    this.#options = readSsoOptions(config);
  }

  /** Null unless one is configured. */
  get name(): string | null {
    return this.#options?.name ?? null;
  }

  /** Whether the provider responded to the latest call, from a health probe or a sign-in. */
  async isHealthy(): Promise<boolean> {
    if (!this.#options) return true;
    if (!this.#probe || Date.now() - this.#probe.at > HEALTH_CACHE_MS) {
      const done = Promise.race([
        this.#discover().catch(() => {}),
        sleep(HEALTH_WAIT_MS, undefined, { ref: false }),
      ]);
      this.#probe = { at: Date.now(), done };
    }
    await this.#probe.done;
    return this.#isReachable;
  }

  async authorize(): Promise<{ url: string; checks: Checks }> {
    const client = await library();
    const server = await this.#discover();
    const checks: Checks = {
      pkceCodeVerifier: client.randomPKCECodeVerifier(),
      expectedState: client.randomState(),
      expectedNonce: client.randomNonce(),
    };
    const { href } = client.buildAuthorizationUrl(server, {
      redirect_uri: this.#callbackUrl,
      scope: 'openid email profile',
      state: checks.expectedState,
      nonce: checks.expectedNonce,
      code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: 'S256',
    });
    return { url: href, checks };
  }

  /** `search` is the query string of the callback request. */
  async redeem(search: string, checks: Checks): Promise<SsoProfile> {
    const client = await library();
    const server = await this.#discover();
    const { issuer, userinfo_endpoint } = server.serverMetadata();
    const tokens = await client
      .authorizationCodeGrant(server, new URL(this.#callbackUrl + search), checks)
      .catch((error) => this.#fail('token', error));
    const idToken = tokens.claims();
    if (!idToken) this.#fail('token', new Error('The response has no ID token.'));
    const profile = {
      issuer,
      subject: idToken.sub,
      verifiedEmail: verifiedEmailOf(idToken),
      name: nameOf(idToken),
    };
    if ((profile.verifiedEmail && profile.name) || !userinfo_endpoint) return profile;
    const userInfo = await client
      .fetchUserInfo(server, tokens.access_token, idToken.sub)
      .catch((error) => this.#fail('userinfo', error));
    return {
      ...profile,
      verifiedEmail: profile.verifiedEmail ?? verifiedEmailOf(userInfo),
      name: profile.name ?? nameOf(userInfo),
    };
  }

  get #callbackUrl(): string {
    return `${this.#config.publicUrl}/account/outside/callback`;
  }

  /** The timeout also applies to each later call that uses the returned configuration. */
  async #discover(): Promise<Configuration> {
    if (!this.#options) throw new NotFoundError();
    const { issuer, clientId, clientSecret, timeoutSeconds: timeout } = this.#options;
    const client = await library();
    const execute = issuer.startsWith('http:') ? [client.allowInsecureRequests] : [];
    const authenticate: ClientAuth = (metadata, ...request) => {
      // Basic is the standard's default. Post comes first, as providers differ on Basic's encoding.
      const takesPost =
        metadata.token_endpoint_auth_methods_supported?.includes('client_secret_post');
      const withSecret = takesPost ? client.ClientSecretPost : client.ClientSecretBasic;
      const method = clientSecret ? withSecret(clientSecret) : client.None();
      return method(metadata, ...request);
    };
    const server = await client
      .discovery(new URL(issuer), clientId, clientSecret, authenticate, { execute, timeout })
      .catch((error) => this.#fail('discovery', error));
    this.#isReachable = true;
    return server;
  }

  /** Logs only messages and codes, since an error may contain the tokens of a response. */
  #fail(step: 'discovery' | 'token' | 'userinfo', error: Failure): never {
    const failures = chainOf(error);
    const cause = failures
      .flatMap(({ message, error }) => [message, error])
      .filter(Boolean)
      .join(': ');
    if (step !== 'discovery' && !failures.some(isOutage)) {
      this.#logger.warn({ step, cause }, 'The SSO provider did not sign a user in');
      throw new ForbiddenError('users.errors.outsideFailed');
    }
    this.#isReachable = false;
    this.#logger.error(
      { step, cause },
      'The SSO provider is unavailable. Check it, and MORTISE_SSO_ISSUER',
    );
    throw new DomainError(503, 'users.errors.outsideFailed');
  }
}

export const SsoProvider = defineContract<SsoProviderClient>('users.sso-provider');

/** An error, or the response that caused one. */
interface Failure {
  readonly name?: string;
  readonly message?: string;
  /** OAuth's code, such as `invalid_client`. */
  readonly error?: string;
  readonly status?: number;
  readonly cause?: unknown;
}

function chainOf(failure: Failure): Failure[] {
  const { cause } = failure;
  return [failure, ...(cause instanceof Error || cause instanceof Response ? chainOf(cause) : [])];
}

/** `fetch` reports a connection that was refused or dropped as a `TypeError`. */
function isOutage({ name, status = 0 }: Failure): boolean {
  return name === 'TimeoutError' || name === 'AbortError' || name === 'TypeError' || status >= 500;
}
