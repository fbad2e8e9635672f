import { InvalidError, UnauthenticatedError } from '@mortise/core';
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { Challenge, Passkey } from '../models/factors.ts';
import type { User } from '../models/user.ts';
import type { RelyingParty } from './relying-party.ts';

const CHALLENGE_MS = 300_000;
const library = () => import('@simplewebauthn/server');

// User verification (a PIN or biometrics) is required, so a passkey counts as both factors.

export async function registrationOptions(
  site: RelyingParty,
  user: User,
  appName: string,
): Promise<object> {
  const existing = await Passkey.query().where({ userId: user.id });
  const { generateRegistrationOptions } = await library();
  const options = await generateRegistrationOptions({
    rpName: appName,
    rpID: site.hostname,
    userID: new TextEncoder().encode(user.id),
    userName: user.email,
    userDisplayName: user.name,
    excludeCredentials: existing.map(({ credentialId }) => ({ id: credentialId })),
    authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
  });
  await storeChallenge(options.challenge, user.id);
  return options;
}

export async function addPasskey(
  site: RelyingParty,
  userId: string,
  name: string,
  response: unknown,
): Promise<void> {
  const { verifyRegistrationResponse } = await library();
  const result = await verifyRegistrationResponse({
    response: response as RegistrationResponseJSON,
    ...expectations(site, userId),
  }).catch(() => undefined);
  if (!result?.verified) throw new InvalidError('users.errors.passkeyRefused');
  const { id, publicKey, counter } = result.registrationInfo.credential;
  await Passkey.query().insert({
    userId,
    name,
    hostname: site.hostname,
    credentialId: id,
    publicKey: Buffer.from(publicKey).toString('base64url'),
    counter: String(counter),
  });
}

export async function signInOptions(site: RelyingParty): Promise<object> {
  const { generateAuthenticationOptions } = await library();
  const options = await generateAuthenticationOptions({
    rpID: site.hostname,
    userVerification: 'required',
  });
  await storeChallenge(options.challenge);
  return options;
}

/** Verifies a WebAuthn assertion, and returns the id of the passkey's user. */
export async function verifyPasskey(site: RelyingParty, response: { id: string }): Promise<string> {
  const { verifyAuthenticationResponse } = await library();
  const passkey = await Passkey.query().findOne({
    credentialId: response.id,
    hostname: site.hostname,
  });
  if (!passkey) throw new UnauthenticatedError('users.errors.passkeyRefused');
  const result = await verifyAuthenticationResponse({
    response: response as AuthenticationResponseJSON,
    credential: {
      id: passkey.credentialId,
      publicKey: Buffer.from(passkey.publicKey, 'base64url'),
      counter: Number(passkey.counter),
    },
    ...expectations(site),
  }).catch(() => undefined);
  if (!result?.verified) throw new UnauthenticatedError('users.errors.passkeyRefused');
  await passkey.$query().patch({ counter: String(result.authenticationInfo.newCounter) });
  return passkey.userId;
}

/** A challenge works once. Only one for registration belongs to a user. */
function expectations(site: RelyingParty, userId: string | null = null) {
  const expectedChallenge = async (value: string) => {
    const deleted = await Challenge.query()
      .where({ value, userId })
      .where('expiresAt', '>', new Date())
      .delete();
    return deleted > 0;
  };
  return {
    expectedChallenge,
    expectedOrigin: site.origin,
    expectedRPID: site.hostname,
    requireUserVerification: true,
  };
}

async function storeChallenge(value: string, userId: string | null = null): Promise<void> {
  await Challenge.query().where('expiresAt', '<', new Date()).delete();
  await Challenge.query().insert({ value, userId, expiresAt: new Date(Date.now() + CHALLENGE_MS) });
}
