import {
  type Config,
  DomainError,
  ForbiddenError,
  type HttpContext,
  type Logger,
  type Secrets,
  type Settings,
} from '@mortise/core';
import { defineContract, field } from '@mortise/core/contracts';
import { z } from 'zod';
import type { AccountService } from '../accounts/account-service.ts';
import { OutsideIdentity } from '../models/factors.ts';
import { User } from '../models/user.ts';
import { registration } from '../settings.ts';

const COOKIE = 'mortise_outside';
const ATTEMPT_SECONDS = 600;
const Variables = z
  .object({
    MORTISE_SSO_ISSUER: z
      .url({ protocol: /^https?$/ })
      .optional()
      .describe("the provider's issuer, such as https://accounts.example.com"),
    MORTISE_SSO_CLIENT_ID: z.string().trim().optional(),
    MORTISE_SSO_CLIENT_SECRET: z.string().trim().optional(),
    MORTISE_SSO_NAME: z.string().trim().default('SSO'),
  })
  .refine((set) => !set.MORTISE_SSO_ISSUER || set.MORTISE_SSO_CLIENT_ID, {
    path: ['MORTISE_SSO_CLIENT_ID'],
    message: 'Set it together with MORTISE_SSO_ISSUER',
  });

interface Dependencies {
  accounts: AccountService;
  config: Config;
  secrets: Secrets;
  settings: Settings;
  logger: Logger;
}

interface Attempt {
  pkceCodeVerifier: string;
  expectedState: string;
  expectedNonce: string;
  returnTo: string;
}

/** Sign-in through another OpenID Connect provider. */
export class OutsideProvider {
  readonly #uses: Dependencies;
  readonly #variables: z.output<typeof Variables>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#variables = uses.config.read(Variables);
  }

  /** Null unless one is configured. */
  get name(): string | null {
    return this.#variables.MORTISE_SSO_ISSUER ? this.#variables.MORTISE_SSO_NAME : null;
  }

  /** Returns the address at the provider. */
  async begin(ctx: HttpContext, returnTo: string): Promise<string> {
    const { client, server } = await this.#discover();
    const attempt: Attempt = {
      pkceCodeVerifier: client.randomPKCECodeVerifier(),
      expectedState: client.randomState(),
      expectedNonce: client.randomNonce(),
      returnTo,
    };
    ctx.cookies.set(COOKIE, await this.#uses.secrets.seal(COOKIE, attempt, ATTEMPT_SECONDS), {
      sameSite: 'lax',
    });
    return client.buildAuthorizationUrl(server, {
      redirect_uri: this.#callback,
      scope: 'openid email profile',
      state: attempt.expectedState,
      nonce: attempt.expectedNonce,
      code_challenge: await client.calculatePKCECodeChallenge(attempt.pkceCodeVerifier),
      code_challenge_method: 'S256',
    }).href;
  }

  async finish(ctx: HttpContext): Promise<{ user: User; returnTo: string }> {
    const { client, server } = await this.#discover();
    const attempt = await this.#uses.secrets.unseal<Attempt>(COOKIE, ctx.cookies.get(COOKIE) ?? '');
    if (!attempt) throw new ForbiddenError('users.errors.outsideFailed');
    ctx.cookies.set(COOKIE, null);
    const claims = await client
      .authorizationCodeGrant(server, new URL(this.#callback + ctx.search), attempt)
      .then((tokens) =>
        client.fetchUserInfo(server, tokens.access_token, tokens.claims()?.sub ?? ''),
      )
      .catch((error) => this.#fail(error, new ForbiddenError('users.errors.outsideFailed')));
    return {
      user: await this.#accountOf(server.serverMetadata().issuer, claims),
      returnTo: attempt.returnTo,
    };
  }

  /** An address links two accounts only if both sides have verified it. */
  async #accountOf(
    issuer: string,
    claims: { sub: string; email?: string; email_verified?: boolean; name?: string },
  ): Promise<User> {
    const { accounts, settings } = this.#uses;
    const known = await OutsideIdentity.query().findOne({ issuer, subject: claims.sub });
    if (known) return accounts.get(known.userId);

    const email =
      claims.email_verified === true ? field.email().safeParse(claims.email).data : undefined;
    const existing = email ? await User.query().findOne({ email }) : undefined;
    const isAllowed = existing ? existing.emailConfirmed : await settings.get(registration);
    if (!email || !isAllowed) throw new ForbiddenError('users.errors.outsideUnknown');
    const user =
      existing ??
      (await accounts.create({
        email,
        name: [...(claims.name || email)].slice(0, 100).join(''),
        password: null,
        emailConfirmed: true,
      }));
    await OutsideIdentity.query().insert({ issuer, subject: claims.sub, userId: user.id });
    return user;
  }

  get #callback(): string {
    return `${this.#uses.config.publicUrl}/account/outside/callback`;
  }

  async #discover() {
    const {
      MORTISE_SSO_ISSUER: issuer,
      MORTISE_SSO_CLIENT_ID: id = '',
      MORTISE_SSO_CLIENT_SECRET: secret,
    } = this.#variables;
    if (!issuer) throw new DomainError(404, 'core.errors.notFound');
    const client = await import('openid-client');
    const execute = issuer.startsWith('http:') ? [client.allowInsecureRequests] : [];
    const server = await client
      .discovery(new URL(issuer), id, secret, undefined, { execute, timeout: 10 })
      .catch((error) => this.#fail(error, new DomainError(503, 'users.errors.outsideFailed')));
    return { client, server };
  }

  #fail(err: Error, refusal: DomainError): never {
    this.#uses.logger.warn({ cause: err.message }, 'The outside provider did not sign a user in');
    throw refusal;
  }
}

export const Outside = defineContract<OutsideProvider>('users.outside');
