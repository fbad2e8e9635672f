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
import { OwnAccount, Reconfirmed } from '../accounts/own-account.ts';
import { Codes } from '../factors/codes.ts';
import {
  addPasskey,
  registrationOptions,
  signInOptions,
  verifyPasskey,
} from '../factors/passkeys.ts';
import { relyingPartyOf } from '../factors/relying-party.ts';
import { Passkey } from '../models/factors.ts';
import { signInLimit } from '../rate-limits.ts';
import { Entrance } from '../sign-in/entrance.ts';
import { Code, ReturnTo } from '../sign-in/requests.ts';
import { Sessions } from '../sign-in/sessions.ts';

const Options = z.record(z.string(), z.unknown());
const Answer = z.looseObject({ id: z.string().max(2000) });
const own = { anyUser: true, uses: { account: OwnAccount, codes: Codes, config: Config } };
const open = {
  public: true,
  rateLimit: signInLimit,
  uses: { entrance: Entrance, config: Config, sessions: Sessions, users: UserLookup },
} as const;

export const beginCodes = action({
  ...own,
  route: 'POST /codes',
  body: Reconfirmed,
  handle: async ({ body, account, codes }) =>
    back({ flash: await codes.begin(await account.reconfirmed(body.currentPassword)) }),
});

export const enableCodes = action({
  ...own,
  route: 'PUT /codes',
  body: z.object({ setUp: z.string().max(1000), code: Code }),
  handle: async ({ body, user, codes }) =>
    back({ flash: { recoveryCodes: (await codes.enable(user.id, body)).join(' ') } }),
});

export const disableCodes = action({
  ...own,
  route: 'DELETE /codes',
  body: Reconfirmed,
  handle: async ({ body, account, codes }) =>
    codes.disable((await account.reconfirmed(body.currentPassword)).id),
});

export const codePage = view({ route: 'GET /code', page: 'users/code', public: true });

export const submitCode = action({
  ...open,
  route: 'POST /code',
  body: z.object({ code: Code }),
  handle: ({ body, ctx, entrance }) => entrance.answer(ctx, body.code),
});

export const beginPasskey = action({
  ...own,
  route: 'POST /passkeys/options',
  body: Reconfirmed.extend({ name: field.string(100) }),
  handle: async ({ body, ctx, account, config }) =>
    back({
      flash: {
        name: body.name,
        passkeyOptions: await registrationOptions(
          relyingPartyOf(ctx, config),
          await account.reconfirmed(body.currentPassword),
          config.appName,
        ),
      },
    }),
});

export const submitPasskey = action({
  ...own,
  route: 'POST /passkeys',
  body: z.object({ name: field.string(100), answer: Answer }),
  handle: ({ body, ctx, user, config }) =>
    addPasskey(relyingPartyOf(ctx, config), user.id, body.name, body.answer),
});

export const removePasskey = action({
  ...own,
  route: 'DELETE /passkeys/:id',
  params: z.object({ id: field.id() }),
  handle: async ({ params, user }) => {
    if (!(await Passkey.query().where({ id: params.id, userId: user.id }).delete()))
      throw new NotFoundError();
  },
});

export const getPasskeyChallenge = endpoint({
  ...open,
  prefix: '/api/auth',
  route: 'POST /passkey-challenge',
  returns: Options,
  handle: async ({ ctx, config }) => ({ ...(await signInOptions(relyingPartyOf(ctx, config))) }),
});

export const signInWithPasskey = action({
  ...open,
  route: 'POST /passkey-login',
  body: ReturnTo.extend({ answer: Answer }),
  handle: async ({ body, ctx, sessions, users, config }) => {
    const user = await users.find(await verifyPasskey(relyingPartyOf(ctx, config), body.answer));
    if (!user) throw new UnauthenticatedError('users.errors.passkeyRefused');
    await sessions.start(ctx, user.id);
    return redirect(localPath(body.returnTo));
  },
});
