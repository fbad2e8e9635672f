import { Access, action, optional, redirect, TenantResolver, view } from '@mortise/core';
import { z } from 'zod';
import { InvitationFlow } from '../links/invitation-service.ts';
import { Links } from '../links/link-service.ts';
import { Recovery } from '../links/recovery.ts';
import type { Link } from '../models/link.ts';
import { signInLimit } from '../rate-limits.ts';
import { NewAccount, Reset, WithToken } from '../sign-in/requests.ts';
import { Sessions } from '../sign-in/sessions.ts';

const uses = {
  sessions: Sessions,
  recovery: Recovery,
  invitations: InvitationFlow,
  links: Links,
  access: Access,
  resolver: optional(TenantResolver),
};
const publicRoute = { public: true, uses } as const;

const welcome = () => redirect('/', { success: 'users.invitation.accepted' });

const linkView = (
  purpose: Link['purpose'],
  route: `GET /${string}`,
  page: `users/${'reset' | 'confirm' | 'invitation'}`,
) =>
  view({
    ...publicRoute,
    route,
    page,
    query: WithToken,
    props: {
      token: z.string(),
      link: z.object({ email: z.string(), invitingTenantName: z.string().nullable() }).nullable(),
    },
    handle: async ({ query: { token }, links }) => ({
      token,
      link: (await links.peek(purpose, token)) ?? null,
    }),
  });

export const reset = linkView('reset', 'GET /reset', 'users/reset');
export const confirm = linkView('confirmation', 'GET /confirm', 'users/confirm');
export const invitation = linkView('invitation', 'GET /invitation', 'users/invitation');

export const submitReset = action({
  ...publicRoute,
  route: 'POST /reset',
  rateLimit: signInLimit,
  body: Reset,
  handle: async ({ body, recovery }) => {
    await recovery.reset(body.token, body.password);
    return redirect('/account/login', { success: 'users.security.passwordChanged' });
  },
});

export const submitConfirmation = action({
  ...publicRoute,
  route: 'POST /confirm',
  body: WithToken,
  handle: async ({ body, user, recovery }) => {
    const outcome = await recovery.confirm(body.token);
    const success = outcome === 'reclaimed' ? 'users.confirm.reclaimed' : 'users.confirm.done';
    return redirect(user ? '/account' : '/account/login', { success });
  },
});

export const submitNewAccount = action({
  ...publicRoute,
  route: 'POST /invitation',
  body: NewAccount,
  handle: async ({ body: { token, ...account }, ctx, invitations, sessions, resolver }) => {
    const { user, tenantId } = await invitations.acceptAsNewUser(token, account);
    const sessionId = await sessions.start(ctx, user.id);
    if (tenantId) resolver?.remember?.(ctx, sessionId, tenantId);
    return welcome();
  },
});

export const submitAcceptance = action({
  route: 'PUT /invitation',
  anyUser: true,
  body: WithToken,
  uses,
  handle: async ({ body, ctx, user, invitations, access, resolver }) => {
    const { tenantId } = await invitations.accept(body.token, user);
    if (tenantId) resolver?.remember?.(ctx, access.sessionId, tenantId);
    return welcome();
  },
});
