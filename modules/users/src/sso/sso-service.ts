import {
  type Access,
  ConflictError,
  ForbiddenError,
  type HttpContext,
  NotFoundError,
  type Secrets,
  type Settings,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type { AccountService } from '../accounts/account-service.ts';
import { Passkey, SsoIdentity } from '../models/factors.ts';
import { hasProvenEmail, User } from '../models/user.ts';
import { registration } from '../settings.ts';
import type { Checks, SsoProfile, SsoProviderClient } from './sso-provider.ts';

const COOKIE = 'mortise_outside';
const ATTEMPT_SECONDS = 600;

interface Dependencies {
  provider: SsoProviderClient;
  accounts: AccountService;
  access: Access;
  secrets: Secrets;
  settings: Settings;
}

interface Purpose {
  readonly returnTo: string;
  /** The session that asked to link an identity. Without one, this is a sign-in. */
  readonly linkingSessionId?: string;
}

/** Single sign-on: maps identities at the SSO provider to accounts. */
export class SsoService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /** Returns the provider's authorization URL. */
  async begin(ctx: HttpContext, purpose: Purpose): Promise<string> {
    const { provider, secrets } = this.#uses;
    const { url, checks } = await provider.authorize();
    const attempt = await secrets.seal(COOKIE, { ...checks, ...purpose }, ATTEMPT_SECONDS);
    ctx.cookies.set(COOKIE, attempt, { sameSite: 'lax' });
    return url;
  }

  /** Returns a user after a sign-in, and none after an identity was linked. */
  async finish(ctx: HttpContext): Promise<{ user?: User; returnTo: string }> {
    const { provider, secrets, access } = this.#uses;
    if (!provider.name) throw new NotFoundError();
    const attempt = await secrets.unseal<Checks & Purpose>(COOKIE, ctx.cookies.get(COOKIE) ?? '');
    if (!attempt) throw new ForbiddenError('users.errors.outsideFailed');
    const { returnTo, linkingSessionId, ...checks } = attempt;
    if (linkingSessionId && linkingSessionId !== access.sessionId)
      throw new ForbiddenError('users.errors.outsideFailed');
    ctx.cookies.set(COOKIE, null);
    const profile = await provider.redeem(ctx.search, checks);
    if (!linkingSessionId) return { user: await this.#accountOf(profile), returnTo };
    await link(profile, access.requireUser().id);
    return { returnTo };
  }

  async unlink({ id: userId, passwordHash }: User, id: string): Promise<void> {
    const deleted = await SsoIdentity.query().where({ id, userId }).delete();
    if (!deleted) throw new NotFoundError();
    const hasSignInMethod =
      passwordHash ||
      (await SsoIdentity.query().findOne({ userId })) ||
      (await Passkey.query().findOne({ userId }));
    if (!hasSignInMethod) throw new ConflictError('users.errors.lastSignInMethod');
  }

  /** An email address links two accounts only if both sides have verified it. */
  async #accountOf(profile: SsoProfile): Promise<User> {
    const { accounts, settings } = this.#uses;
    const { issuer, subject, verifiedEmail: email, name } = profile;
    const known = await SsoIdentity.query().findOne({ issuer, subject });
    if (known) return accounts.get(known.userId);

    const existing = email ? await User.query().findOne({ email }) : undefined;
    const isAllowed = existing ? hasProvenEmail(existing) : await settings.get(registration);
    if (!email || !isAllowed) throw new ForbiddenError('users.errors.outsideUnknown');
    const user =
      existing ??
      (await accounts.create({
        email,
        name: [...(name ?? email)].slice(0, 100).join(''),
        password: null,
        emailConfirmed: true,
      }));
    await link(profile, user.id);
    return user;
  }
}

export const Sso = defineContract<SsoService>('users.sso');

async function link({ issuer, subject }: SsoProfile, userId: string): Promise<void> {
  const known = await SsoIdentity.query().findOne({ issuer, subject });
  if (!known) await SsoIdentity.query().insert({ issuer, subject, userId });
  else if (known.userId !== userId) throw new ConflictError('users.errors.identityTaken');
}
