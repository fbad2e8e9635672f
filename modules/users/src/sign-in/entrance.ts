import {
  type HttpContext,
  hashToken,
  redirect,
  type Secrets,
  UnauthenticatedError,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { userRepository } from '../accounts/user-repository.ts';
import type { CodeService } from '../factors/codes.ts';
import type { User } from '../models/user.ts';
import type { CredentialService } from './credentials.ts';
import type { SessionService } from './sessions.ts';

const COOKIE = 'mortise_half_signed_in';
const CODE_SECONDS = 300;

interface Dependencies {
  sessions: SessionService;
  credentials: CredentialService;
  codes: CodeService;
  secrets: Secrets;
}

/** Every first factor leads here, so none can skip the second. */
export class EntranceService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /** For the API, where the code comes with the password. */
  async enter(ctx: HttpContext, user: User, code?: string): Promise<void> {
    const { sessions, credentials, codes } = this.#uses;
    if (user.status !== 'active') throw new UnauthenticatedError('users.errors.wrongCredentials');
    if (await codes.isOn(user.id)) {
      if (!code) throw new UnauthenticatedError('users.errors.codeRequired', { field: 'code' });
      await credentials.checkCode(user, () => codes.use(user.id, code));
    }
    await sessions.start(ctx, user.id);
  }

  /** For pages: leads on to `returnTo`, or first to the page that asks for the code. */
  async enterOrAsk(
    ctx: HttpContext,
    user: User,
    returnTo: string,
  ): Promise<ReturnType<typeof redirect>> {
    if (!(await this.#uses.codes.isOn(user.id)))
      return this.enter(ctx, user).then(() => redirect(returnTo));
    const halfway = { userId: user.id, password: hashToken(user.passwordHash ?? ''), returnTo };
    ctx.cookies.set(COOKIE, await this.#uses.secrets.seal(COOKIE, halfway, CODE_SECONDS), {
      sameSite: 'lax',
    });
    return redirect('/account/code');
  }

  async answer(ctx: HttpContext, code: string): Promise<ReturnType<typeof redirect>> {
    const halfway = await this.#uses.secrets.unseal<{
      userId: string;
      password: string;
      returnTo: string;
    }>(COOKIE, ctx.cookies.get(COOKIE) ?? '');
    const user = halfway && (await userRepository.find(halfway.userId));
    if (!halfway || !user || hashToken(user.passwordHash ?? '') !== halfway.password)
      return redirect('/account/login');
    await this.enter(ctx, user, code);
    ctx.cookies.set(COOKIE, null);
    return redirect(halfway.returnTo);
  }
}

export const Entrance = defineContract<EntranceService>('users.entrance');
