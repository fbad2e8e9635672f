import { defineContract, definePermissions, field } from '@mortise/core/contracts';
import { z } from 'zod';

/** The permission to `use` API tokens: to create, list and revoke one's own. */
export const can = definePermissions('api-tokens', ['use']);

/**
 * Validates a new token: its name, its permissions (exact names, no wildcards) and the `days` until
 * it expires, from 1 to 366 and 90 by default.
 */
export const TokenCreate = z.object({
  name: field.string(100),
  permissions: z.array(z.string().max(200)).min(1).max(1000),
  days: z.int().min(1).max(366).default(90),
});
/** The input of `ApiTokens.create`. */
export type TokenCreate = z.output<typeof TokenCreate>;

/** The response schema of a token, without its secret value. */
export const TokenOut = z.object({
  id: z.string(),
  name: z.string(),
  permissions: z.array(z.string()),
  expiresAt: z.date(),
});
/** A token as `ApiTokens.list` returns it. */
export type TokenOut = z.output<typeof TokenOut>;

/**
 * Manages the caller's personal access tokens, in the tenant in scope.
 *
 * It does not check `can.use`, so guard your endpoint. It needs a signed-in user, and throws
 * `UnauthenticatedError` without one, `ForbiddenError` for a caller who is using a token, and
 * `TenantError` if no tenant is in scope.
 *
 * @example
 * ```ts
 * import type { ApiTokens } from '@mortise/api-tokens/contracts';
 *
 * export async function createReportToken(tokens: ApiTokens): Promise<string> {
 *   const input = { name: 'Reports', permissions: ['orders.view'], days: 30 };
 *   const { token } = await tokens.create(input);
 *   return `Bearer ${token}`;
 * }
 * ```
 */
export interface ApiTokens {
  /** Lists the caller's tokens, newest first, including expired ones. */
  list(): Promise<TokenOut[]>;
  /**
   * Creates a bearer token that acts as the caller, limited to the given permissions. The result's
   * `token` cannot be read again, because only a hash is stored.
   *
   * @throws `InvalidError` if the caller does not hold one of the permissions.
   */
  create(input: TokenCreate): Promise<TokenOut & { token: string }>;
  /**
   * Deletes one of the caller's tokens, so that it stops working.
   *
   * @throws `RowNotFoundError` if this tenant has no such token.
   * @throws `NotFoundError` if it belongs to another user.
   */
  revoke(id: string): Promise<void>;
}
/** Inject this to manage the caller's API tokens. The `api-tokens` module provides it. */
export const ApiTokens = defineContract<ApiTokens>('api-tokens');
