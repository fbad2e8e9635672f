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

  /** Counted apart from passwords, so that knowing the password does not reset the count. */
  async checkCode({ id }: User, use: () => Promise<boolean>): Promise<void> {
    if (await this.#attempt(`code ${id}`, id, use)) return;
    throw new UnauthenticatedError('users.errors.wrongCode', { field: 'code' });
  }

  async liftLockout(subject: string): Promise<void> {
    await FailedAttempts.query()
      .where({ emailHash: hashToken(subject) })
      .delete();
  }

  async #check(email: string, password: string): Promise<User | undefined> {
    const user = await User.query().findOne({ email });
    const isRight =
      (await verifyPassword(user?.passwordHash, password)) && user?.status === 'active';
    return (await this.#attempt(email, user?.id, async () => isRight)) ? user : undefined;
  }

  /** Apart from the request and in turn, so that parallel guesses all count and none rolls back. */
  async #attempt(
    subject: string,
    userId: string | undefined,
    isRight: () => Promise<boolean>,
  ): Promise<boolean> {
    const { settings, events } = this.#uses;
    const [allowed, minutes] = [
      await settings.get(lockoutAttempts),
      await settings.get(lockoutMinutes),
    ];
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
      if (await isRight()) return this.liftLockout(subject).then(() => true);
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
