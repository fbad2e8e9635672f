import {
  type Access,
  type Authenticator,
  bearerToken,
  type Cache,
  type Caches,
  ForbiddenError,
  type HttpContext,
  hashToken,
  type Identity,
  InvalidError,
  NotFoundError,
  newToken,
  type UserLookup,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import type { ApiTokens, TokenCreate, TokenOut } from './contracts.ts';
import { Token } from './models/token.ts';

/** The prefix lets secret scanners recognise one, and the id finds its row. */
const FORMAT = /^mrt_([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})_([\w-]{43})$/;
const tokens = new Repository(Token);

interface Dependencies {
  caches: Caches;
  access: Access;
  users: UserLookup;
}

export class TokenService implements ApiTokens, Authenticator {
  readonly #uses: Dependencies;
  readonly #cache: Cache<Token | undefined>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#cache = uses.caches.create('api-tokens.tokens', (id) =>
      Token.query().acrossTenants().findById(id),
    );
  }

  async authenticate(ctx: HttpContext): Promise<Identity | undefined> {
    const [, id, secret = ''] = FORMAT.exec(bearerToken(ctx) ?? '') ?? [];
    const token = id ? await this.#cache.get(id) : undefined;
    if (token?.tokenHash !== hashToken(secret) || token.expiresAt < new Date()) return undefined;
    const user = await this.#uses.users.find(token.userId);
    return user && { user, onlyTenantId: token.tenantId, limitedTo: token.permissions };
  }

  list(): Promise<Token[]> {
    return tokens.list((query) => query.where('userId', this.#requireOwnerId()));
  }

  async create({ name, permissions, days }: TokenCreate): Promise<TokenOut & { token: string }> {
    const notHeld = permissions.find((permission) => !this.#uses.access.can(permission));
    if (notHeld !== undefined)
      throw new InvalidError('api-tokens.errors.notHeld', {
        field: 'permissions',
        values: { permission: notHeld },
      });
    const secret = newToken();
    const expiresAt = new Date(Date.now() + days * 86_400_000);
    const { id } = await tokens.create({
      name,
      permissions,
      expiresAt,
      userId: this.#requireOwnerId(),
      tokenHash: hashToken(secret),
    });
    return { id, name, permissions, expiresAt, token: `mrt_${id}_${secret}` };
  }

  async revoke(id: string): Promise<void> {
    const token = await tokens.get(id);
    if (token.userId !== this.#requireOwnerId()) throw new NotFoundError();
    await tokens.delete(id);
    await this.#cache.forget(token.id);
  }

  /** Follows the scope: in one tenant, or across all. */
  async revokeAllOf(userId: string): Promise<void> {
    const revoked = await Token.query().where({ userId }).delete().returning('*');
    for (const { id } of revoked) await this.#cache.forget(id);
  }

  /** Refuses a caller with a token, who could otherwise create tokens to outlive its expiry. */
  #requireOwnerId(): string {
    const { access } = this.#uses;
    if (access.isDelegated) throw new ForbiddenError('core.errors.needsSession');
    return access.requireUser().id;
  }
}

export const Tokens = defineContract<TokenService>('api-tokens.service');
