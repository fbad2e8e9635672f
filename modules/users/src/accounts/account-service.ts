import { ConflictError, type Events, type RevocationReason, type Revocations } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { type UserCreate, UserCreated, UserDeleted } from '../contracts.ts';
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
}

/** Every change to an account, with all that has to follow from it. It asks nobody's rights. */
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
    const isClosed = !!changes.status && changes.status !== 'active';
    const isMoved = !!changes.email && changes.email !== user.email;
    if (isClosed || changes.isAdmin === false) await keepAnAdmin(user.id);

    const changed = await userRepository.update(
      user.id,
      isMoved ? { emailConfirmed: false, pendingEmail: null, ...changes } : changes,
    );
    const isReopened = changes.status === 'active' && user.status !== 'active';
    // Also on the way back, for what a lock under 0.1.0 or a request during the lock has left.
    if (isClosed || isReopened)
      await revocations.revoke({ reason: 'accountLocked', userId: user.id });
    if (isMoved) await links.voidAll(user.id);
    if (isMoved) await links.notify(user.email, 'email-changed', { email: changed.email });
    if (changes.status === 'active') await credentials.liftLockout(changed.email);
    await sessions.refresh(user.id);
    return changed;
  }

  /** The reason decides which credentials end with the old password. Null leaves no password. */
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
    const { revocations, events } = this.#uses;
    await keepAnAdmin(id);
    await events.publish(UserDeleted, { userId: id });
    await revocations.revoke({ reason: 'accountDeleted', userId: id });
    await userRepository.delete(id);
  }
}

export const Accounts = defineContract<AccountService>('users.accounts');

/** The lock makes two admins who remove each other take turns. */
async function keepAnAdmin(leavingId: string): Promise<void> {
  const admins = await User.query()
    .where({ isAdmin: true, status: 'active' })
    .orderBy('id')
    .forUpdate();
  if (admins.length === 1 && admins[0]?.id === leavingId)
    throw new ConflictError('users.errors.lastAdmin');
}
