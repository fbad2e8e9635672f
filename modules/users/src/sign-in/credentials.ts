import {
  DomainError,
  type Events,
  InvalidError,
  type Settings,
  UnauthenticatedError,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { independently, raw } from '@mortise/db';
import { SignInFailed } from '../contracts.ts';
import { FailedAttempts } from '../models/failed-attempts.ts';
import { User } from '../models/user.ts';
import { lockoutAttempts, lockoutMinutes } from '../settings.ts';
import { hashToken, verifyPassword } from './secrets.ts';

/** Checks passwords, and locks an address out after too many wrong ones. */
export class CredentialService {
  readonly #uses: { settings: Settings; events: Events };

  constructor(uses: { settings: Settings; events: Events }) {
    this.#uses = uses;
  }

  /** The same refusal for an unknown address, a wrong password and a closed account. */
  async identify(email: string, password: string): Promise<User> {
    const user = await this.#check(email, password);
    if (user) return user;
    throw new UnauthenticatedError('users.errors.wrongCredentials', { field: 'password' });
  }

  /** For a change that a borrowed session must not be enough for. */
  async reconfirm(user: User, currentPassword: string): Promise<void> {
    if (await this.#check(user.email, currentPassword)) return;
    throw new InvalidError('users.errors.wrongPassword', { field: 'currentPassword' });
  }

  async liftLockout(email: string): Promise<void> {
    await FailedAttempts.query()
      .where({ emailHash: hashToken(email) })
      .delete();
  }

  async #check(email: string, password: string): Promise<User | undefined> {
    const { settings, events } = this.#uses;
    const user = await User.query().findOne({ email });
    const isRight =
      (await verifyPassword(user?.passwordHash, password)) && user?.status === 'active';
    const [allowed, minutes] = [
      await settings.get(lockoutAttempts),
      await settings.get(lockoutMinutes),
    ];

    // After the slow hash and apart from the request, so that parallel guesses all count, and
    // a refusal does not roll its own count back.
    const isLockedOut = await independently(async () => {
      await FailedAttempts.query()
        .where('lastAt', '<', new Date(Date.now() - minutes * 60_000))
        .delete();
      const earlier = await FailedAttempts.query()
        .findOne({ emailHash: hashToken(email) })
        .forUpdate();
      if (earlier && earlier.count >= allowed) return true;
      if (isRight) await this.liftLockout(email);
      else
        await Promise.all([
          countFailure(email),
          events.publish(SignInFailed, { userId: user?.id }),
        ]);
      return false;
    });
    if (isLockedOut)
      throw new DomainError(429, 'users.errors.lockedOut', {
        field: 'password',
        values: { count: minutes },
      });
    return isRight ? user : undefined;
  }
}

export const Credentials = defineContract<CredentialService>('users.credentials');

async function countFailure(email: string): Promise<void> {
  await FailedAttempts.query()
    .insert({ emailHash: hashToken(email), count: 1, lastAt: new Date() })
    .onConflict('emailHash')
    .merge({ count: raw('failed_attempts.count + 1'), lastAt: new Date() });
}
