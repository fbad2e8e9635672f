import {
  ConflictError,
  type Events,
  type RevocationReason,
  type Revocations,
  type UserCleanup,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { ConstraintError } from '@mortise/db';
import { type UserCreate, UserCreated } from '../contracts.ts';
import type { LinkService } from '../links/link-service.ts';
import { User } from '../models/user.ts';
import type { CredentialService } from '../sign-in/credentials.ts';
import { hashPassword } from '../sign-in/passwords.ts';
import type { SessionService } from '../sign-in/sessions.ts';
import { userRepository } from './user-repository.ts';

type Changes = Partial<
  Pick<
    User,
    'email' | 'name' | 'status' | 'isAdmin' | 'emailConfirmed' | 'emailInDoubt' | 'pendingEmail'
  >
>;

interface Dependencies {
  sessions: SessionService;
  links: LinkService;
  credentials: CredentialService;
  events: Events;
  revocations: Revocations;
  cleanup: UserCleanup;
}

/** Applies every change to an account, with its side effects. It checks no permissions. */
export class AccountService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  get(id: string): Promise<User> {
    return userRepository.get(id);
  }

  async create(
    { password, ...fields }: Omit<UserCreate, 'password'> & Changes & { password: string | null },
    tenantId?: string,
  ): Promise<User> {
    const user = await userRepository.create({
      ...fields,
      passwordHash: password && (await hashPassword(password)),
    });
    await this.#uses.events.publish(UserCreated, { userId: user.id, tenantId });
    return user;
  }

  async change(user: User, changes: Changes): Promise<User> {
    const { sessions, links, credentials, revocations } = this.#uses;
    const isDisabled = !!changes.status && changes.status !== 'active';
    const hasNewEmail = !!changes.email && changes.email !== user.email;
    if (isDisabled || changes.isAdmin === false) await requireAnotherAdmin(user.id);

    const changed = await userRepository.update(
      user.id,
      hasNewEmail ? { emailConfirmed: false, pendingEmail: null, ...changes } : changes,
    );
    const isReactivated = changes.status === 'active' && user.status !== 'active';
    // Also on reactivation: a lock under 0.1.0, or a request that raced the lock, may have left
    // credentials behind.
    if (isDisabled || isReactivated)
      await revocations.revoke({ reason: 'accountLocked', userId: user.id });
    if (hasNewEmail) {
      await links.revokeAll(user.id);
      await links.notify(user.email, 'email-changed', { email: changed.email });
    }
    if (changes.status === 'active') await credentials.liftLockout(changed.email);
    await sessions.refresh(user.id);
    return changed;
  }

  /** `reason` decides which other credentials are revoked. A null password removes the password. */
  async setPassword(user: User, password: string | null, reason: RevocationReason): Promise<void> {
    const { revocations, links, credentials } = this.#uses;
    await userRepository.update(user.id, {
      passwordHash: password === null ? null : await hashPassword(password),
      pendingEmail: null,
    });
    await revocations.revoke({ reason, userId: user.id });
    await credentials.liftLockout(user.email);
    if (password !== null) await links.notify(user.email, 'password-changed');
  }

  async delete({ id }: User): Promise<void> {
    await requireAnotherAdmin(id);
    // Waits for writes that are assigning this user, and makes later ones wait.
    await userRepository.get(id, { lock: true });
    await forgetUser(this.#uses.cleanup, id);
    await userRepository.delete(id);
  }
}

export const Accounts = defineContract<AccountService>('users.accounts');

/** The data layer's message names a table, perhaps of a tenant that the user has left. */
async function forgetUser(cleanup: UserCleanup, userId: string): Promise<void> {
  try {
    await cleanup.forget(userId);
  } catch (error) {
    if (error instanceof ConstraintError && error.code === 'in_use')
      throw new ConflictError('users.errors.inUse', { code: 'in_use' });
    throw error;
  }
}

/** Locks the rows, so that two admins cannot remove each other concurrently. */
async function requireAnotherAdmin(leavingId: string): Promise<void> {
  const admins = await User.query()
    .where({ isAdmin: true, status: 'active' })
    .orderBy('id')
    .forUpdate();
  if (admins.length === 1 && admins[0]?.id === leavingId)
    throw new ConflictError('users.errors.lastAdmin');
}
