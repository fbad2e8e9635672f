import { action, back, redirect, view } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { z } from 'zod';
import {
  EmailChange,
  OwnAccount,
  PasswordChange,
  Rename,
  SessionOut,
  WithCurrentPassword,
} from '../accounts/own-account.ts';
import { UserOut } from '../contracts.ts';
import { Totp } from '../factors/totp.ts';
import { Links } from '../links/link-service.ts';
import { Passkey, SsoIdentity } from '../models/factors.ts';
import { mailLimit } from '../rate-limits.ts';
import { SsoProvider } from '../sso/sso-provider.ts';

const signedInRoute = {
  anyUser: true,
  uses: { account: OwnAccount, links: Links, totp: Totp, sso: SsoProvider },
};

export const profile = view({
  ...signedInRoute,
  route: 'GET /',
  page: 'users/profile',
  props: { account: UserOut },
  handle: ({ account }) => ({ account: () => account.get() }),
});

export const security = view({
  ...signedInRoute,
  route: 'GET /security',
  page: 'users/security',
  props: {
    sessions: z.array(SessionOut),
    hasCodeApp: z.boolean(),
    passkeys: z.array(z.object({ id: z.string(), name: z.string(), createdAt: z.date() })),
    ssoName: z.string().nullable(),
    identities: z.array(z.object({ id: z.string(), issuer: z.string(), createdAt: z.date() })),
  },
  handle: ({ user, account, totp, sso }) => ({
    sessions: () => account.sessions(),
    hasCodeApp: () => totp.isEnabled(user.id),
    passkeys: () => Passkey.query().where({ userId: user.id }).orderBy('id'),
    ssoName: sso.name,
    identities: () => SsoIdentity.query().where({ userId: user.id }).orderBy('id'),
  }),
});

export const submitName = action({
  ...signedInRoute,
  route: 'PUT /',
  body: Rename,
  handle: async ({ body, account }) => {
    await account.rename(body);
    return back({ success: 'users.profile.saved' });
  },
});

export const submitEmail = action({
  ...signedInRoute,
  route: 'PUT /email',
  rateLimit: mailLimit,
  body: EmailChange,
  handle: async ({ body, account, links }) => {
    await account.changeEmail(body);
    return back({ success: links.reachesPeople ? 'users.checkMail' : 'users.askAdmin' });
  },
});

export const submitPassword = action({
  ...signedInRoute,
  route: 'PUT /password',
  body: PasswordChange,
  handle: async ({ body, ctx, account }) => {
    await account.changePassword(ctx, body);
    return back({ success: 'users.security.passwordChanged' });
  },
});

export const submitRevocation = action({
  ...signedInRoute,
  route: 'DELETE /sessions/:id',
  params: z.object({ id: field.id() }),
  handle: async ({ params, account }) => {
    await account.revokeSession(params.id);
    return back({ success: 'users.security.sessionEnded' });
  },
});

export const submitDeletion = action({
  ...signedInRoute,
  route: 'DELETE /',
  body: WithCurrentPassword,
  handle: async ({ body, account }) => {
    await account.delete(body);
    return redirect('/account/login', { success: 'users.profile.deleted' });
  },
});
