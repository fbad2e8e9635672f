import { endpoint } from '@mortise/core';
import { Invite, UserOut } from '../contracts.ts';
import { Joining } from '../links/invitation-service.ts';
import { Recovery } from '../links/recovery.ts';
import { mailLimit, signInLimit } from '../rate-limits.ts';
import { Credentials } from '../sign-in/credentials.ts';
import { Entrance } from '../sign-in/entrance.ts';
import { Code, Login, NewAccount, Reset, WithToken } from '../sign-in/requests.ts';
import { Sessions } from '../sign-in/sessions.ts';

const open = {
  prefix: '/api/auth',
  public: true,
  uses: {
    credentials: Credentials,
    entrance: Entrance,
    sessions: Sessions,
    recovery: Recovery,
    joining: Joining,
  },
} as const;

export const logIn = endpoint({
  ...open,
  route: 'POST /login',
  rateLimit: signInLimit,
  body: Login.extend({ code: Code.optional() }),
  returns: UserOut,
  handle: async ({ body, ctx, credentials, entrance }) => {
    const user = await credentials.identify(body.email, body.password);
    await entrance.enter(ctx, user, body.code);
    return user;
  },
});

export const logOut = endpoint({
  ...open,
  route: 'POST /logout',
  handle: ({ ctx, sessions }) => sessions.signOut(ctx),
});

export const register = endpoint({
  ...open,
  route: 'POST /register',
  rateLimit: mailLimit,
  body: Invite,
  handle: ({ body, joining }) => joining.register(body.email),
});

export const requestReset = endpoint({
  ...open,
  route: 'POST /forgot',
  rateLimit: mailLimit,
  body: Invite,
  handle: ({ body, recovery }) => recovery.requestReset(body.email),
});

export const resetPassword = endpoint({
  ...open,
  route: 'POST /reset',
  rateLimit: signInLimit,
  body: Reset,
  handle: ({ body, recovery }) => recovery.reset(body.token, body.password),
});

export const confirmEmail = endpoint({
  ...open,
  route: 'POST /confirm',
  body: WithToken,
  handle: async ({ body, recovery }) => {
    await recovery.confirm(body.token);
  },
});

export const joinAsNewUser = endpoint({
  ...open,
  route: 'POST /invitation',
  body: NewAccount,
  returns: UserOut,
  status: 201,
  handle: async ({ body: { token, ...account }, joining }) =>
    (await joining.acceptAsNewUser(token, account)).user,
});

export const acceptInvitation = endpoint({
  prefix: open.prefix,
  route: 'PUT /invitation',
  anyUser: true,
  body: WithToken,
  uses: open.uses,
  handle: async ({ body, user, joining }) => {
    await joining.accept(body.token, user);
  },
});
