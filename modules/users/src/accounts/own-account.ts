import type { Access, HttpContext } from '@mortise/core';
import { defineContract, field } from '@mortise/core/contracts';
import { z } from 'zod';
import { Password, type PersonalData } from '../contracts.ts';
import type { RecoveryService } from '../links/recovery.ts';
import type { User } from '../models/user.ts';
import type { CredentialService } from '../sign-in/credentials.ts';
import type { SessionService } from '../sign-in/sessions.ts';
import type { AccountService } from './account-service.ts';
import { withoutSecrets } from './user-service.ts';

export const WithCurrentPassword = z.object({ currentPassword: z.string().min(1).max(256) });
export const Rename = z.object({ name: field.string(100) });
export const EmailChange = WithCurrentPassword.extend({ email: field.email() });
export const PasswordChange = WithCurrentPassword.extend({ password: Password });
export const SessionOut = z.object({
  id: z.string(),
  device: z.string(),
  address: z.string(),
  lastSeenAt: z.date(),
  isCurrent: z.boolean(),
});

interface Dependencies {
  accounts: AccountService;
  sessions: SessionService;
  credentials: CredentialService;
  recovery: RecoveryService;
  access: Access;
  sources: PersonalData[];
}

/** What the signed-in user does to their own account. */
export class OwnAccountService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  get(): Promise<User> {
    return this.#uses.accounts.get(this.#uses.access.requireUser().id);
  }

  async rename({ name }: z.output<typeof Rename>): Promise<User> {
    return this.#uses.accounts.change(await this.get(), { name });
  }

  /**
   * The new email address applies only once it is confirmed. The response is the same if another
   * account has it, so that it reveals no accounts.
   */
  async changeEmail({ email, currentPassword }: z.output<typeof EmailChange>): Promise<void> {
    const user = await this.reauthenticate(currentPassword);
    const pendingEmail = email === user.email ? null : email;
    const changed = await this.#uses.accounts.change(user, { pendingEmail });
    await this.#uses.recovery.sendConfirmation(changed);
  }

  async changePassword(
    ctx: HttpContext,
    { password, currentPassword }: z.output<typeof PasswordChange>,
  ): Promise<void> {
    const user = await this.reauthenticate(currentPassword);
    await this.#uses.accounts.setPassword(user, password, 'passwordChanged');
    await this.#uses.sessions.start(ctx, user.id);
  }

  async sessions(): Promise<z.output<typeof SessionOut>[]> {
    const { sessions, access } = this.#uses;
    const all = await sessions.listActive(access.requireUser().id);
    return all.map(({ id, device, address, lastSeenAt }) => ({
      id,
      device,
      address,
      lastSeenAt,
      isCurrent: id === access.sessionId,
    }));
  }

  revokeSession(id: string): Promise<void> {
    return this.#uses.sessions.revoke(this.#uses.access.requireUser().id, id);
  }

  async export(): Promise<Record<string, unknown>> {
    const user = await this.get();
    const data: Record<string, unknown> = {
      account: withoutSecrets(user),
      sessions: await this.sessions(),
    };
    for (const source of this.#uses.sources) data[source.name] = await source.export(user.id);
    return data;
  }

  async delete({ currentPassword }: z.output<typeof WithCurrentPassword>): Promise<void> {
    const user = await this.reauthenticate(currentPassword);
    await this.#uses.accounts.delete(user);
  }

  /** Returns the signed-in user's account, if the password is theirs. */
  async reauthenticate(password: string): Promise<User> {
    const user = await this.get();
    await this.#uses.credentials.reauthenticate(user, password);
    return user;
  }
}

export const OwnAccount = defineContract<OwnAccountService>('users.own-account');
