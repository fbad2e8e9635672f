import { hash, randomBytes } from 'node:crypto';

/** Returns 256 random bits as a URL-safe string. */
export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** The SHA-256 of a token, to store in its place. It suits random tokens, and never passwords. */
export function hashToken(token: string): string {
  return hash('sha256', token);
}

/** The token in a request's `Authorization: Bearer …` header, if it has one. */
export function bearerToken(ctx: {
  /** Returns a request header, or an empty string. */
  get(header: string): string;
}): string | undefined {
  return /^Bearer +(\S+)\s*$/i.exec(ctx.get('Authorization'))?.[1];
}
