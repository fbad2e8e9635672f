import { isIP } from 'node:net';
import { type HttpContext, InvalidError, UnauthenticatedError } from '@mortise/core';
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { Challenge, Passkey } from '../models/factors.ts';
import type { User } from '../models/user.ts';

const CHALLENGE_MS = 300_000;
const library = () => import('@simplewebauthn/server');

// A passkey has to verify its user, by a PIN or a fingerprint. It then is two factors by itself.

export async function registrationOptions(
  ctx: HttpContext,
  user: User,
  appName: string,
): Promise<object> {
  const existing = await Passkey.query().where({ userId: user.id });
  const options = await (await library()).generateRegistrationOptions({
    rpName: appName,
    rpID: hostnameOf(ctx),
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
  ctx: HttpContext,
  userId: string,
  name: string,
  response: unknown,
): Promise<void> {
  const { verifyRegistrationResponse } = await library();
  const result = await verifyRegistrationResponse({
    response: response as RegistrationResponseJSON,
    ...expectations(ctx, userId),
  }).catch(() => undefined);
  if (!result?.verified) throw new InvalidError('users.errors.passkeyRefused');
  const { id, publicKey, counter } = result.registrationInfo.credential;
  await Passkey.query().insert({
    userId,
    name,
    hostname: ctx.hostname,
    credentialId: id,
    publicKey: Buffer.from(publicKey).toString('base64url'),
    counter: String(counter),
  });
}

export async function signInOptions(ctx: HttpContext): Promise<object> {
  const options = await (await library()).generateAuthenticationOptions({
    rpID: hostnameOf(ctx),
    userVerification: 'required',
  });
  await remember(options.challenge, null);
  return options;
}

/** The id of the user whose passkey has answered. */
export async function verifyPasskey(ctx: HttpContext, response: { id: string }): Promise<string> {
  const { verifyAuthenticationResponse } = await library();
  const passkey = await Passkey.query().findOne({
    credentialId: response.id,
    hostname: ctx.hostname,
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
      ...expectations(ctx, null),
    }).catch(() => undefined));
  if (!passkey || !result?.verified) throw new UnauthenticatedError('users.errors.passkeyRefused');
  await passkey.$query().patch({ counter: String(result.authenticationInfo.newCounter) });
  return passkey.userId;
}

function expectations(ctx: HttpContext, userId: string | null) {
  const expectedChallenge = async (value: string) =>
    (await Challenge.query()
      .where({ value, userId })
      .where('expiresAt', '>', new Date())
      .delete()) > 0;
  return {
    expectedChallenge,
    expectedOrigin: `${ctx.protocol}://${ctx.host}`,
    expectedRPID: ctx.hostname,
    requireUserVerification: true,
  };
}

async function remember(value: string, userId: string | null): Promise<void> {
  await Challenge.query().where('expiresAt', '<', new Date()).delete();
  await Challenge.query().insert({ value, userId, expiresAt: new Date(Date.now() + CHALLENGE_MS) });
}

function hostnameOf({ hostname }: HttpContext): string {
  if (isIP(hostname.replace(/[[\]]/g, ''))) throw new InvalidError('users.errors.passkeyNeedsName');
  return hostname;
}
