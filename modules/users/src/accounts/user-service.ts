import { type Access, ForbiddenError, type Grants } from '@mortise/core';
import type { ListQuery, Paged } from '@mortise/core/contracts';
import { type Delivery, UserCreate, type UserOut, type Users, UserUpdate } from '../contracts.ts';
import type { RecoveryService } from '../links/recovery.ts';
import { removeSecondFactors } from '../models/factors.ts';
import type { User } from '../models/user.ts';
import type { SessionService } from '../sign-in/sessions.ts';
import type { AccountService } from './account-service.ts';
import { normalizeSearch, userRepository } from './user-repository.ts';

interface Dependencies {
  accounts: AccountService;
  sessions: SessionService;
  recovery: RecoveryService;
  access: Access;
  grants: Grants;
}

/** Other people's accounts, as admins and other modules see them. */
export class UserService implements Users {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page(query: ListQuery, ids?: readonly string[]): Promise<Paged<UserOut>> {
    const page = await userRepository.page(
      { ...query, search: normalizeSearch(query.search) },
      (users) => ids && users.whereRaw('id::text = any(?)', [[...ids]]),
    );
    return { ...page, items: page.items.map(withoutSecrets) };
  }

  async find(id: string): Promise<UserOut | undefined> {
    const user = await userRepository.find(id);
    return user && withoutSecrets(user);
  }

  async get(id: string): Promise<UserOut> {
    return withoutSecrets(await userRepository.get(id));
  }

  async create(input: UserCreate): Promise<UserOut> {
    const { accounts, access } = this.#uses;
    const user = await accounts.create(UserCreate.parse(input), access.tenant?.id);
    return withoutSecrets(user);
  }

  async update(id: string, input: UserUpdate): Promise<UserOut> {
    const user = await this.#getManageable(id, { becomesAdmin: input.isAdmin });
    return withoutSecrets(await this.#uses.accounts.change(user, UserUpdate.parse(input)));
  }

  async forceReset(id: string): Promise<Delivery> {
    const user = await this.#getManageable(id);
    await this.#uses.accounts.setPassword(user, null, 'resetForced');
    return this.#uses.recovery.sendReset(user);
  }

  async sendConfirmation(id: string): Promise<Delivery> {
    return this.#uses.recovery.sendConfirmation(await this.#getManageable(id));
  }

  async endSessions(id: string): Promise<void> {
    const user = await this.#getManageable(id);
    await this.#uses.sessions.endAll(user.id);
  }

  async removeSecondFactors(id: string): Promise<void> {
    const user = await this.#getManageable(id);
    await removeSecondFactors(user.id);
  }

  async endCurrentSession(): Promise<void> {
    const { user, sessionId } = this.#uses.access;
    if (user && sessionId) await this.#uses.sessions.revoke(user.id, sessionId);
  }

  /**
   * Prevents privilege escalation: changing an email address or password takes the account over.
   */
  async #getManageable(id: string, { becomesAdmin = false } = {}): Promise<User> {
    const { access, grants } = this.#uses;
    const user = await userRepository.get(id);
    if (access.user?.isAdmin) return user;
    const holdsTheirGrants = access.holds({ platform: (await grants.anywhere?.(user.id)) ?? [] });
    if (holdsTheirGrants && !user.isAdmin && !becomesAdmin) return user;
    throw new ForbiddenError('users.errors.outranked');
  }
}

export function withoutSecrets(user: User): UserOut {
  const { id, email, name, status, isAdmin, emailConfirmed, pendingEmail, createdAt } = user;
  return { id, email, name, status, isAdmin, emailConfirmed, pendingEmail, createdAt };
}
