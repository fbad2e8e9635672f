import { type Access, InvalidError } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type { AccountService } from '../accounts/account-service.ts';
import type { Delivery } from '../contracts.ts';
import { hasProvenEmail, User } from '../models/user.ts';
import { type LinkService, withMinimumDuration } from './link-service.ts';

interface Dependencies {
  accounts: AccountService;
  links: LinkService;
  access: Access;
}

/** Resetting a password and confirming an email address, both by link. */
export class RecoveryService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /**
   * Without a mailer, a new link would reach nobody and would revoke one that an admin gave out.
   */
  requestReset(email: string): Promise<void> {
    return withMinimumDuration(async () => {
      const user = await User.query().findOne({ email, status: 'active' });
      if (user && this.#uses.links.canMail) await this.sendReset(user);
    });
  }

  sendReset({ id, email }: User): Promise<Delivery> {
    return this.#uses.links.send('reset', { userId: id, email });
  }

  /** Signs nobody in, so a reset cannot bypass two-factor authentication. */
  async reset(token: string, password: string): Promise<void> {
    const { accounts, links } = this.#uses;
    const { userId, wasMailed } = await links.consume('reset', token);
    const user = await accounts.get(userId as string);
    if (hasProvenEmail(user)) return accounts.setPassword(user, password, 'passwordReset');
    await this.#reclaim(user, { password, wasMailed });
  }

  sendConfirmation({ id, email, pendingEmail }: User): Promise<Delivery> {
    return this.#uses.links.send('confirmation', { userId: id, email: pendingEmail ?? email });
  }

  /**
   * A link proves access to the mailbox. It proves that the same person controls the account only
   * when it is used in that account's session.
   */
  async confirm(token: string): Promise<'confirmed' | 'reclaimed'> {
    const { accounts, links, access } = this.#uses;
    const { userId, email, wasMailed } = await links.consume('confirmation', token);
    const existing = await User.query().findOne({ email });
    if (existing && existing.id !== userId) throw new InvalidError('users.errors.linkExpired');
    const user = await accounts.get(userId as string);
    const isInOwnSession = access.user?.id === user.id;
    const isNewEmail = email !== user.email;
    if (!isInOwnSession && !isNewEmail && user.emailInDoubt && wasMailed) {
      await this.sendReset(await this.#reclaim(user, { password: null, wasMailed }));
      return 'reclaimed';
    }
    const emailInDoubt = !isInOwnSession && (isNewEmail || user.emailInDoubt);
    await accounts.change(user, { email, emailConfirmed: true, emailInDoubt, pendingEmail: null });
    return 'confirmed';
  }

  /** Gives the account to the owner of its email address, and revokes what anyone else set up. */
  async #reclaim(
    user: User,
    { password, wasMailed }: { password: string | null; wasMailed: boolean },
  ): Promise<User> {
    const { accounts } = this.#uses;
    await accounts.setPassword(user, password, 'accountReclaimed');
    return accounts.change(user, {
      emailConfirmed: user.emailConfirmed || wasMailed,
      emailInDoubt: false,
    });
  }
}

export const Recovery = defineContract<RecoveryService>('users.recovery');
