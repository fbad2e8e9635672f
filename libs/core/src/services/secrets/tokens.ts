import { hash, randomBytes } from 'node:crypto';

/** 256 random bits, safe in an address. */
export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Tokens are random, so a fast hash is enough to keep a copy of their table useless. */
export function hashToken(token: string): string {
  return hash('sha256', token);
}

export function bearerToken(ctx: { get(header: string): string }): string | undefined {
  return /^Bearer +(\S+)\s*$/i.exec(ctx.get('Authorization'))?.[1];
}
