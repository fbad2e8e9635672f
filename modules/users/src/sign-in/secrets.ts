import { createHash, randomBytes } from 'node:crypto';
import { hash, verify } from '@node-rs/argon2';

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Tokens are random, so a fast hash is enough to keep a copy of the table useless. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

/** Argon2id, at the library's default of 19 MiB and two passes. */
export function hashPassword(password: string): Promise<string> {
  return hash(sameOnEveryKeyboard(password));
}

/** Takes as long without a hash as with one. */
export async function verifyPassword(
  stored: string | null | undefined,
  password: string,
): Promise<boolean> {
  if (stored) return verify(stored, sameOnEveryKeyboard(password));
  await hashPassword(password);
  return false;
}

function sameOnEveryKeyboard(password: string): string {
  return password.normalize('NFC');
}
