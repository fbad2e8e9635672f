import { InvalidError, UnauthenticatedError } from '@mortise/core';
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { Challenge, Passkey } from '../models/factors.ts';
import type { User } from '../models/user.ts';
import type { RelyingParty } from './relying-party.ts';

const CHALLENGE_MS = 300_000;
const library = () => import('@simplewebauthn/server');

// A passkey has to verify its user, by a PIN or a fingerprint. It then is two factors by itself.

export async function registrationOptions(
  site: RelyingParty,
  user: User,
  appName: string,
): Promise<object> {
  const existing = await Passkey.query().where({ userId: user.id });
  const options = await (await library()).generateRegistrationOptions({
    rpName: appName,
    rpID: site.hostname,
    userID: new TextEncoder().encode(user.id),
    userName: user.email,
    userDisplayName: user.name,
    excludeCredentials: existing.map(({ credentialId }) => ({ id: credentialId })),
    authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
  });
  await remember(options.challenge, user.id);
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
  const options = await (await library()).generateAuthenticationOptions({
    rpID: site.hostname,
    userVerification: 'required',
  });
  await remember(options.challenge, null);
  return options;
}

/** The id of the user whose passkey has answered. */
export async function verifyPasskey(site: RelyingParty, response: { id: string }): Promise<string> {
  const { verifyAuthenticationResponse } = await library();
  const passkey = await Passkey.query().findOne({
    credentialId: response.id,
    hostname: site.hostname,
  });
  const credential = passkey && {
    id: passkey.credentialId,
    publicKey: Buffer.from(passkey.publicKey, 'base64url'),
    counter: Number(passkey.counter),
  };
  const result =
    credential &&
    (await verifyAuthenticationResponse({
      response: response as AuthenticationResponseJSON,
      credential,
      ...expectations(site, null),
    }).catch(() => undefined));
  if (!passkey || !result?.verified) throw new UnauthenticatedError('users.errors.passkeyRefused');
  await passkey.$query().patch({ counter: String(result.authenticationInfo.newCounter) });
  return passkey.userId;
}

function expectations(site: RelyingParty, userId: string | null) {
  const expectedChallenge = async (value: string) =>
    (await Challenge.query()
      .where({ value, userId })
      .where('expiresAt', '>', new Date())
      .delete()) > 0;
  return {
    expectedChallenge,
    expectedOrigin: site.origin,
    expectedRPID: site.hostname,
    requireUserVerification: true,
  };
}

async function remember(value: string, userId: string | null): Promise<void> {
  await Challenge.query().where('expiresAt', '<', new Date()).delete();
  await Challenge.query().insert({ value, userId, expiresAt: new Date(Date.now() + CHALLENGE_MS) });
}
