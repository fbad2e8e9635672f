import { endpoint } from '@mortise/core';
import { Invite, UserOut } from '../contracts.ts';
import { InvitationFlow } from '../links/invitation-service.ts';
import { Recovery } from '../links/recovery.ts';
import { mailLimit, signInLimit } from '../rate-limits.ts';
import { Credentials } from '../sign-in/credentials.ts';
import { Code, Login, NewAccount, Reset, WithToken } from '../sign-in/requests.ts';
import { Sessions } from '../sign-in/sessions.ts';
import { SignInFlow } from '../sign-in/sign-in-flow.ts';

const publicRoute = {
  prefix: '/api/auth',
  public: true,
  uses: {
    credentials: Credentials,
    signInFlow: SignInFlow,
    sessions: Sessions,
    recovery: Recovery,
    invitations: InvitationFlow,
  },
} as const;

export const logIn = endpoint({
  ...publicRoute,
  route: 'POST /login',
  rateLimit: signInLimit,
  body: Login.extend({ code: Code.optional() }),
  returns: UserOut,
  handle: async ({ body, ctx, credentials, signInFlow }) => {
    const user = await credentials.authenticate(body.email, body.password);
    await signInFlow.signIn(ctx, user, body.code);
    return user;
  },
});

export const logOut = endpoint({
  ...publicRoute,
  route: 'POST /logout',
  handle: ({ ctx, sessions }) => sessions.signOut(ctx),
});

export const register = endpoint({
  ...publicRoute,
  route: 'POST /register',
  rateLimit: mailLimit,
  body: Invite,
  handle: ({ body, invitations }) => invitations.register(body.email),
});

export const requestReset = endpoint({
  ...publicRoute,
  route: 'POST /forgot',
  rateLimit: mailLimit,
  body: Invite,
  handle: ({ body, recovery }) => recovery.requestReset(body.email),
});

export const resetPassword = endpoint({
  ...publicRoute,
  route: 'POST /reset',
  rateLimit: signInLimit,
  body: Reset,
  handle: ({ body, recovery }) => recovery.reset(body.token, body.password),
});

export const confirmEmail = endpoint({
  ...publicRoute,
  route: 'POST /confirm',
  body: WithToken,
  handle: async ({ body, recovery }) => {
    await recovery.confirm(body.token);
  },
});

export const joinAsNewUser = endpoint({
  ...publicRoute,
  route: 'POST /invitation',
  body: NewAccount,
  returns: UserOut,
  status: 201,
  handle: async ({ body: { token, ...account }, invitations }) => {
    const { user } = await invitations.acceptAsNewUser(token, account);
    return user;
  },
});

export const acceptInvitation = endpoint({
  prefix: publicRoute.prefix,
  route: 'PUT /invitation',
  anyUser: true,
  body: WithToken,
  uses: publicRoute.uses,
  handle: async ({ body, user, invitations }) => {
    await invitations.accept(body.token, user);
  },
});
