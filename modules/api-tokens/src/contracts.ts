import { defineContract, definePermissions, field } from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('api-tokens', ['use']);

export const TokenCreate = z.object({
  name: field.string(100),
  permissions: z.array(z.string().max(200)).min(1).max(1000),
  days: z.int().min(1).max(366).default(90),
});
export type TokenCreate = z.output<typeof TokenCreate>;

export const TokenOut = z.object({
  id: z.string(),
  name: z.string(),
  permissions: z.array(z.string()),
  expiresAt: z.date(),
});
export type TokenOut = z.output<typeof TokenOut>;

/** The caller's own tokens, in the current tenant. */
export interface ApiTokens {
  list(): Promise<TokenOut[]>;
  /** The only time that the token itself is known. */
  create(input: TokenCreate): Promise<TokenOut & { token: string }>;
  revoke(id: string): Promise<void>;
}
export const ApiTokens = defineContract<ApiTokens>('api-tokens');
