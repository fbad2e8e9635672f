import { Access, action, optional, redirect, TenantResolver, view } from '@mortise/core';
import { z } from 'zod';
import { Joining } from '../links/invitation-service.ts';
import { Links } from '../links/link-service.ts';
import { Recovery } from '../links/recovery.ts';
import type { Link } from '../models/link.ts';
import { signInLimit } from '../rate-limits.ts';
import { NewAccount, Reset, WithToken } from '../sign-in/requests.ts';
import { Sessions } from '../sign-in/sessions.ts';

const uses = {
  sessions: Sessions,
  recovery: Recovery,
  joining: Joining,
  links: Links,
  access: Access,
  resolver: optional(TenantResolver),
};
const open = { public: true, uses } as const;

const welcome = () => redirect('/', { success: 'users.invitation.accepted' });

const linkView = (
  purpose: Link['purpose'],
  route: `GET /${string}`,
  page: `users/${'reset' | 'confirm' | 'invitation'}`,
) =>
  view({
    ...open,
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
  ...open,
  route: 'POST /reset',
  rateLimit: signInLimit,
  body: Reset,
  handle: async ({ body, recovery }) => {
    await recovery.reset(body.token, body.password);
    return redirect('/account/login', { success: 'users.security.passwordChanged' });
  },
});

export const submitConfirmation = action({
  ...open,
  route: 'POST /confirm',
  body: WithToken,
  handle: async ({ body, user, recovery }) => {
    if ((await recovery.confirm(body.token)) === 'reclaimed')
      return redirect(user ? '/account' : '/account/login', { success: 'users.confirm.reclaimed' });
    return redirect(user ? '/account' : '/account/login', { success: 'users.confirm.done' });
  },
});

export const submitNewAccount = action({
  ...open,
  route: 'POST /invitation',
  body: NewAccount,
  handle: async ({ body: { token, ...account }, ctx, joining, sessions, resolver }) => {
    const { user, tenantId } = await joining.acceptAsNewUser(token, account);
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
  handle: async ({ body, ctx, user, joining, access, resolver }) => {
    const { tenantId } = await joining.accept(body.token, user);
    if (tenantId) resolver?.remember?.(ctx, access.sessionId, tenantId);
    return welcome();
  },
});
