import {
  DomainError,
  type Events,
  hashToken,
  InvalidError,
  type Settings,
  UnauthenticatedError,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { holdLock, independently } from '@mortise/db';
import { SignInFailed } from '../contracts.ts';
import { FailedAttempts } from '../models/failed-attempts.ts';
import { User } from '../models/user.ts';
import { lockoutAttempts, lockoutMinutes } from '../settings.ts';
import { verifyPassword } from './passwords.ts';

/** Checks passwords, and locks an email address out after too many wrong ones. */
export class CredentialService {
  readonly #uses: { settings: Settings; events: Events };

  constructor(uses: { settings: Settings; events: Events }) {
    this.#uses = uses;
  }

  /**
   * Throws the same error for an unknown email address, a wrong password and an inactive account.
   */
  async authenticate(email: string, password: string): Promise<User> {
    const user = await this.#checkPassword(email, password);
    if (user) return user;
    throw new UnauthenticatedError('users.errors.wrongCredentials', { field: 'password' });
  }

  /** For sensitive changes, which a stolen session alone must not be able to make. */
  async reauthenticate(user: User, currentPassword: string): Promise<void> {
    if (await this.#checkPassword(user.email, currentPassword)) return;
    throw new InvalidError('users.errors.wrongPassword', { field: 'currentPassword' });
  }

  /** Counted separately from passwords, so that knowing the password does not reset the count. */
  async checkCode({ id }: User, consumeCode: () => Promise<boolean>): Promise<void> {
    if (await this.#attempt(`code ${id}`, id, consumeCode)) return;
    throw new UnauthenticatedError('users.errors.wrongCode', { field: 'code' });
  }

  async liftLockout(subject: string): Promise<void> {
    await FailedAttempts.query()
      .where({ emailHash: hashToken(subject) })
      .delete();
  }

  async #checkPassword(email: string, password: string): Promise<User | undefined> {
    const user = await User.query().findOne({ email });
    const isCorrect =
      (await verifyPassword(user?.passwordHash, password)) && user?.status === 'active';
    const isAccepted = await this.#attempt(email, user?.id, async () => isCorrect);
    return isAccepted ? user : undefined;
  }

  /**
   * Runs in its own transaction and under a lock, so that parallel guesses all count and a failed
   * request does not roll its count back.
   */
  async #attempt(
    subject: string,
    userId: string | undefined,
    isCorrect: () => Promise<boolean>,
  ): Promise<boolean> {
    const { settings, events } = this.#uses;
    const allowed = await settings.get(lockoutAttempts);
    const minutes = await settings.get(lockoutMinutes);
    const emailHash = hashToken(subject);
    await independently(() =>
      FailedAttempts.query()
        .where('lastAt', '<', new Date(Date.now() - minutes * 60_000))
        .delete(),
    );
    return independently(async () => {
      await holdLock(emailHash, 'users');
      const count = (await FailedAttempts.query().findOne({ emailHash }))?.count ?? 0;
      if (count >= allowed)
        throw new DomainError(429, 'users.errors.lockedOut', { values: { count: minutes } });
      if (await isCorrect()) {
        await this.liftLockout(subject);
        return true;
      }
      await FailedAttempts.query()
        .insert({ emailHash, count: count + 1, lastAt: new Date() })
        .onConflict('emailHash')
        .merge();
      await events.publish(SignInFailed, { userId });
      return false;
    });
  }
}

export const Credentials = defineContract<CredentialService>('users.credentials');
