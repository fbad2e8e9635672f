import { action, back, redirect, view } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { z } from 'zod';
import {
  EmailChange,
  OwnAccount,
  PasswordChange,
  Reconfirmed,
  Rename,
  SessionOut,
} from '../accounts/own-account.ts';
import { UserOut } from '../contracts.ts';
import { Codes } from '../factors/codes.ts';
import { Links } from '../links/link-service.ts';
import { OutsideIdentity, Passkey } from '../models/factors.ts';
import { mailLimit } from '../rate-limits.ts';
import { SsoProvider } from '../sso/sso-provider.ts';

const own = {
  anyUser: true,
  uses: { account: OwnAccount, links: Links, codes: Codes, sso: SsoProvider },
};

export const profile = view({
  ...own,
  route: 'GET /',
  page: 'users/profile',
  props: { account: UserOut },
  handle: ({ account }) => ({ account: () => account.get() }),
});

export const security = view({
  ...own,
  route: 'GET /security',
  page: 'users/security',
  props: {
    sessions: z.array(SessionOut),
    hasCodeApp: z.boolean(),
    passkeys: z.array(z.object({ id: z.string(), name: z.string(), createdAt: z.date() })),
    ssoName: z.string().nullable(),
    identities: z.array(z.object({ id: z.string(), issuer: z.string(), createdAt: z.date() })),
  },
  handle: ({ user, account, codes, sso }) => ({
    sessions: () => account.sessions(),
    hasCodeApp: () => codes.isOn(user.id),
    passkeys: () => Passkey.query().where({ userId: user.id }).orderBy('id'),
    ssoName: sso.name,
    identities: () => OutsideIdentity.query().where({ userId: user.id }).orderBy('id'),
  }),
});

export const submitName = action({
  ...own,
  route: 'PUT /',
  body: Rename,
  handle: async ({ body, account }) => {
    await account.rename(body);
    return back({ success: 'users.profile.saved' });
  },
});

export const submitEmail = action({
  ...own,
  route: 'PUT /email',
  rateLimit: mailLimit,
  body: EmailChange,
  handle: async ({ body, account, links }) => {
    await account.changeEmail(body);
    return back({ success: links.reachesPeople ? 'users.checkMail' : 'users.askAdmin' });
  },
});

export const submitPassword = action({
  ...own,
  route: 'PUT /password',
  body: PasswordChange,
  handle: async ({ body, ctx, account }) => {
    await account.changePassword(ctx, body);
    return back({ success: 'users.security.passwordChanged' });
  },
});

export const submitRevocation = action({
  ...own,
  route: 'DELETE /sessions/:id',
  params: z.object({ id: field.id() }),
  handle: async ({ params, account }) => {
    await account.revokeSession(params.id);
    return back({ success: 'users.security.sessionEnded' });
  },
});

export const submitDeletion = action({
  ...own,
  route: 'DELETE /',
  body: Reconfirmed,
  handle: async ({ body, account }) => {
    await account.delete(body);
    return redirect('/account/login', { success: 'users.profile.deleted' });
  },
});
