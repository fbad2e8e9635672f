import { hash, verify } from '@node-rs/argon2';

/** Argon2id, at the library's default of 19 MiB and two passes. */
export function hashPassword(password: string): Promise<string> {
  return hash(normalizePassword(password));
}

/** Takes as long without a stored hash as with one, so that timing reveals no accounts. */
export async function verifyPassword(
  stored: string | null | undefined,
  password: string,
): Promise<boolean> {
  if (stored) return verify(stored, normalizePassword(password));
  await hashPassword(password);
  return false;
}

function normalizePassword(password: string): string {
  return password.normalize('NFC');
}
