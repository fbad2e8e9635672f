import { type Access, InvalidError } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type { AccountService } from '../accounts/account-service.ts';
import type { Delivery } from '../contracts.ts';
import { isProven, User } from '../models/user.ts';
import { inEvenTime, type LinkService } from './link-service.ts';

interface Dependencies {
  accounts: AccountService;
  links: LinkService;
  access: Access;
}

/** Resetting a password and confirming an address, both by link. */
export class RecoveryService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /** Without mail there is nobody to give the link to, and an admin's link must stay valid. */
  requestReset(email: string): Promise<void> {
    return inEvenTime(async () => {
      const user = await User.query().findOne({ email, status: 'active' });
      if (user && this.#uses.links.canMail) await this.sendReset(user);
    });
  }

  sendReset({ id, email }: User): Promise<Delivery> {
    return this.#uses.links.send('reset', { userId: id, email });
  }

  /** Signs nobody in, so a reset is no way around the checks of a sign-in. */
  async reset(token: string, password: string): Promise<void> {
    const { accounts, links } = this.#uses;
    const { userId, wasMailed } = await links.use('reset', token);
    const user = await accounts.get(userId as string);
    if (isProven(user)) return accounts.setPassword(user, password, 'passwordReset');
    await this.#reclaim(user, password, wasMailed);
  }

  sendConfirmation({ id, email, pendingEmail }: User): Promise<Delivery> {
    return this.#uses.links.send('confirmation', { userId: id, email: pendingEmail ?? email });
  }

  /**
   * A link shows that its user reads the mailbox. Only in the account's own session does it also
   * show that this is who holds the account.
   */
  async confirm(token: string): Promise<'confirmed' | 'reclaimed'> {
    const { accounts, links, access } = this.#uses;
    const { userId, email, wasMailed } = await links.use('confirmation', token);
    const holder = await User.query().findOne({ email });
    if (holder && holder.id !== userId) throw new InvalidError('users.errors.linkExpired');
    const user = await accounts.get(userId as string);
    const isByHolder = access.user?.id === user.id;
    const isNewAddress = email !== user.email;
    if (!isByHolder && !isNewAddress && user.emailInDoubt && wasMailed) {
      await this.sendReset(await this.#reclaim(user, null, wasMailed));
      return 'reclaimed';
    }
    const emailInDoubt = !isByHolder && (isNewAddress || user.emailInDoubt);
    await accounts.change(user, { email, emailConfirmed: true, emailInDoubt, pendingEmail: null });
    return 'confirmed';
  }

  /** Hands the account to the owner of its email address, without what an earlier claimant set up. */
  async #reclaim(user: User, password: string | null, wasMailed: boolean): Promise<User> {
    const { accounts } = this.#uses;
    await accounts.setPassword(user, password, 'accountReclaimed');
    return accounts.change(user, {
      emailConfirmed: user.emailConfirmed || wasMailed,
      emailInDoubt: false,
    });
  }
}

export const Recovery = defineContract<RecoveryService>('users.recovery');
