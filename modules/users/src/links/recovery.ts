import { InvalidError } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type { AccountService } from '../accounts/account-service.ts';
import type { Delivery } from '../contracts.ts';
import { User } from '../models/user.ts';
import { inEvenTime, type LinkService } from './link-service.ts';

interface Dependencies {
  accounts: AccountService;
  links: LinkService;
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
    const { userId } = await links.use('reset', token);
    await accounts.setPassword(await accounts.get(userId as string), password);
  }

  sendConfirmation({ id, email, pendingEmail }: User): Promise<Delivery> {
    return this.#uses.links.send('confirmation', { userId: id, email: pendingEmail ?? email });
  }

  async confirm(token: string): Promise<void> {
    const { accounts, links } = this.#uses;
    const { userId, email } = await links.use('confirmation', token);
    const holder = await User.query().findOne({ email });
    if (holder && holder.id !== userId) throw new InvalidError('users.errors.linkExpired');
    await accounts.change(await accounts.get(userId as string), {
      email,
      emailConfirmed: true,
      pendingEmail: null,
    });
  }
}

export const Recovery = defineContract<RecoveryService>('users.recovery');
