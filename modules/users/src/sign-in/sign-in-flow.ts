import {
  type HttpContext,
  hashToken,
  redirect,
  type Secrets,
  UnauthenticatedError,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { userRepository } from '../accounts/user-repository.ts';
import type { TotpService } from '../factors/totp.ts';
import type { User } from '../models/user.ts';
import type { CredentialService } from './credentials.ts';
import type { SessionService } from './sessions.ts';

const COOKIE = 'mortise_half_signed_in';
const CODE_SECONDS = 300;

/** Stored in an encrypted cookie between the first factor and the code. */
interface PendingSignIn {
  userId: string;
  /** From `passwordFingerprint`, so that a change of password cancels the sign-in. */
  password: string;
  returnTo: string;
}

interface Dependencies {
  sessions: SessionService;
  credentials: CredentialService;
  totp: TotpService;
  secrets: Secrets;
}

/** Password and SSO sign-ins both end here, so neither can bypass two-factor authentication. */
export class SignInFlowService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /** For the API, where the code comes with the password. */
  async signIn(ctx: HttpContext, user: User, code?: string): Promise<void> {
    const { sessions, credentials, totp } = this.#uses;
    if (user.status !== 'active') throw new UnauthenticatedError('users.errors.wrongCredentials');
    if (await totp.isEnabled(user.id)) {
      if (!code) throw new UnauthenticatedError('users.errors.codeRequired', { field: 'code' });
      await credentials.checkCode(user, () => totp.consumeCode(user.id, code));
    }
    await sessions.start(ctx, user.id);
  }

  /** For pages: redirects to `returnTo`, or first to the page that asks for the code. */
  async signInOrAskForCode(
    ctx: HttpContext,
    user: User,
    returnTo: string,
  ): Promise<ReturnType<typeof redirect>> {
    const { totp, secrets } = this.#uses;
    if (!(await totp.isEnabled(user.id))) {
      await this.signIn(ctx, user);
      return redirect(returnTo);
    }
    const pending: PendingSignIn = {
      userId: user.id,
      password: passwordFingerprint(user),
      returnTo,
    };
    const encrypted = await secrets.seal(COOKIE, pending, CODE_SECONDS);
    ctx.cookies.set(COOKIE, encrypted, { sameSite: 'lax' });
    return redirect('/account/code');
  }

  async completeWithCode(ctx: HttpContext, code: string): Promise<ReturnType<typeof redirect>> {
    const encrypted = ctx.cookies.get(COOKIE) ?? '';
    const pending = await this.#uses.secrets.unseal<PendingSignIn>(COOKIE, encrypted);
    const user = pending && (await userRepository.find(pending.userId));
    if (!pending || !user || passwordFingerprint(user) !== pending.password)
      return redirect('/account/login');
    await this.signIn(ctx, user, code);
    ctx.cookies.set(COOKIE, null);
    return redirect(pending.returnTo);
  }
}

export const SignInFlow = defineContract<SignInFlowService>('users.sign-in-flow');

function passwordFingerprint({ passwordHash }: User): string {
  return hashToken(passwordHash ?? '');
}
