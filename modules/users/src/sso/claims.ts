import { field } from '@mortise/core/contracts';

type Claims = Readonly<Record<string, unknown>>;

/**
 * The email address in an ID token or a userinfo response, if that same source marks it verified.
 * Cognito's userinfo has `email_verified` as a string, and Entra has `xms_edov` in its place.
 */
export function verifiedEmailOf({ email, email_verified, xms_edov }: Claims): string | undefined {
  const isVerified = /^(true|1)$/i.test(String(email_verified ?? xms_edov));
  return isVerified ? field.email().safeParse(email).data : undefined;
}

export function nameOf({ name }: Claims): string | undefined {
  return typeof name === 'string' ? name.trim() || undefined : undefined;
}
