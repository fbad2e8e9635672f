import { action, localPath, NotFoundError, redirect, Settings, view } from '@mortise/core';
import { z } from 'zod';
import { Invite } from '../contracts.ts';
import { InvitationFlow } from '../links/invitation-service.ts';
import { Links } from '../links/link-service.ts';
import { Recovery } from '../links/recovery.ts';
import { mailLimit, signInLimit } from '../rate-limits.ts';
import { registration } from '../settings.ts';
import { Credentials } from '../sign-in/credentials.ts';
import { Login, ReturnTo } from '../sign-in/requests.ts';
import { Sessions } from '../sign-in/sessions.ts';
import { SignInFlow } from '../sign-in/sign-in-flow.ts';
import { SsoProvider } from '../sso/sso-provider.ts';

const uses = {
  credentials: Credentials,
  signInFlow: SignInFlow,
  sso: SsoProvider,
  sessions: Sessions,
  recovery: Recovery,
  invitations: InvitationFlow,
  links: Links,
  settings: Settings,
};
const publicRoute = { public: true, uses } as const;

export const login = view({
  ...publicRoute,
  route: 'GET /login',
  page: 'users/login',
  query: ReturnTo.extend({ again: z.boolean().default(false) }),
  // `outside` is the SSO provider's name.
  props: { returnTo: z.string(), mayRegister: z.boolean(), outside: z.string().nullable() },
  handle: ({ query, user, settings, sso }) => {
    const returnTo = localPath(query.returnTo);
    return user && !query.again
      ? redirect(returnTo)
      : { returnTo, outside: sso.name, mayRegister: () => settings.get(registration) };
  },
});

export const submitLogin = action({
  ...publicRoute,
  route: 'POST /login',
  rateLimit: signInLimit,
  body: Login.extend(ReturnTo.shape),
  handle: async ({ body, ctx, credentials, signInFlow }) => {
    const user = await credentials.authenticate(body.email, body.password);
    return signInFlow.signInOrAskForCode(ctx, user, localPath(body.returnTo));
  },
});

export const submitLogout = action({
  ...publicRoute,
  route: 'POST /logout',
  handle: async ({ ctx, sessions }) => {
    await sessions.signOut(ctx);
    return redirect('/account/login');
  },
});

export const registerPage = view({
  ...publicRoute,
  route: 'GET /register',
  page: 'users/register',
  handle: async ({ settings }) => {
    if (!(await settings.get(registration))) throw new NotFoundError();
    return {};
  },
});

export const submitRegistration = action({
  ...publicRoute,
  route: 'POST /register',
  rateLimit: mailLimit,
  body: Invite,
  handle: async ({ body, invitations, links }) => {
    await invitations.register(body.email);
    return redirect('/account/login', {
      success: links.reachesPeople ? 'users.checkMail' : 'users.askAdmin',
    });
  },
});

export const forgot = view({
  ...publicRoute,
  route: 'GET /forgot',
  page: 'users/forgot',
  props: { canMail: z.boolean() },
  handle: ({ links }) => ({ canMail: links.canMail }),
});

export const submitForgot = action({
  ...publicRoute,
  route: 'POST /forgot',
  rateLimit: mailLimit,
  body: Invite,
  handle: async ({ body, recovery }) => {
    await recovery.requestReset(body.email);
    return redirect('/account/login', { success: 'users.forgot.sent' });
  },
});
