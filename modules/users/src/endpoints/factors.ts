import {
  action,
  back,
  Config,
  endpoint,
  localPath,
  NotFoundError,
  redirect,
  UnauthenticatedError,
  UserLookup,
  view,
} from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { z } from 'zod';
import { OwnAccount, WithCurrentPassword } from '../accounts/own-account.ts';
import {
  addPasskey,
  registrationOptions,
  signInOptions,
  verifyPasskey,
} from '../factors/passkeys.ts';
import { relyingPartyOf } from '../factors/relying-party.ts';
import { Totp } from '../factors/totp.ts';
import { Passkey } from '../models/factors.ts';
import { signInLimit } from '../rate-limits.ts';
import { Code, ReturnTo } from '../sign-in/requests.ts';
import { Sessions } from '../sign-in/sessions.ts';
import { SignInFlow } from '../sign-in/sign-in-flow.ts';

const WebAuthnOptions = z.record(z.string(), z.unknown());
const WebAuthnResponse = z.looseObject({ id: z.string().max(2000) });
const signedInRoute = { anyUser: true, uses: { account: OwnAccount, totp: Totp, config: Config } };
const publicRoute = {
  public: true,
  rateLimit: signInLimit,
  uses: { signInFlow: SignInFlow, config: Config, sessions: Sessions, users: UserLookup },
} as const;

export const beginTotpEnrollment = action({
  ...signedInRoute,
  route: 'POST /codes',
  body: WithCurrentPassword,
  handle: async ({ body, account, totp }) => {
    const user = await account.reauthenticate(body.currentPassword);
    return back({ flash: await totp.beginEnrollment(user) });
  },
});

export const enableTotp = action({
  ...signedInRoute,
  route: 'PUT /codes',
  body: z.object({ setUp: z.string().max(1000), code: Code }),
  handle: async ({ body, user, totp }) => {
    const recoveryCodes = await totp.enable(user.id, body);
    return back({ flash: { recoveryCodes: recoveryCodes.join(' ') } });
  },
});

export const disableTotp = action({
  ...signedInRoute,
  route: 'DELETE /codes',
  body: WithCurrentPassword,
  handle: async ({ body, account, totp }) => {
    const user = await account.reauthenticate(body.currentPassword);
    await totp.disable(user.id);
  },
});

export const codePage = view({ route: 'GET /code', page: 'users/code', public: true });

export const submitCode = action({
  ...publicRoute,
  route: 'POST /code',
  body: z.object({ code: Code }),
  handle: ({ body, ctx, signInFlow }) => signInFlow.completeWithCode(ctx, body.code),
});

export const beginPasskey = action({
  ...signedInRoute,
  route: 'POST /passkeys/options',
  body: WithCurrentPassword.extend({ name: field.string(100) }),
  handle: async ({ body, ctx, account, config }) => {
    const site = relyingPartyOf(ctx, config);
    const user = await account.reauthenticate(body.currentPassword);
    const passkeyOptions = await registrationOptions(site, user, config.appName);
    return back({ flash: { name: body.name, passkeyOptions } });
  },
});

export const submitPasskey = action({
  ...signedInRoute,
  route: 'POST /passkeys',
  body: z.object({ name: field.string(100), answer: WebAuthnResponse }),
  handle: ({ body, ctx, user, config }) =>
    addPasskey(relyingPartyOf(ctx, config), user.id, body.name, body.answer),
});

export const removePasskey = action({
  ...signedInRoute,
  route: 'DELETE /passkeys/:id',
  params: z.object({ id: field.id() }),
  handle: async ({ params, user }) => {
    const deleted = await Passkey.query().where({ id: params.id, userId: user.id }).delete();
    if (!deleted) throw new NotFoundError();
  },
});

export const getPasskeyChallenge = endpoint({
  ...publicRoute,
  prefix: '/api/auth',
  route: 'POST /passkey-challenge',
  returns: WebAuthnOptions,
  handle: async ({ ctx, config }) => ({ ...(await signInOptions(relyingPartyOf(ctx, config))) }),
});

export const signInWithPasskey = action({
  ...publicRoute,
  route: 'POST /passkey-login',
  body: ReturnTo.extend({ answer: WebAuthnResponse }),
  handle: async ({ body, ctx, sessions, users, config }) => {
    const userId = await verifyPasskey(relyingPartyOf(ctx, config), body.answer);
    const user = await users.find(userId);
    if (!user) throw new UnauthenticatedError('users.errors.passkeyRefused');
    await sessions.start(ctx, user.id);
    return redirect(localPath(body.returnTo));
  },
});
