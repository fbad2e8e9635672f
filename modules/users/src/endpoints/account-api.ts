import { endpoint } from '@mortise/core';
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
import { mailLimit } from '../rate-limits.ts';

const signedInRoute = { prefix: '/api/account', anyUser: true, uses: { account: OwnAccount } };

export const getAccount = endpoint({
  ...signedInRoute,
  route: 'GET /',
  returns: UserOut,
  handle: ({ account }) => account.get(),
});

export const renameAccount = endpoint({
  ...signedInRoute,
  route: 'PATCH /',
  body: Rename,
  returns: UserOut,
  handle: ({ body, account }) => account.rename(body),
});

export const changeEmail = endpoint({
  ...signedInRoute,
  route: 'PUT /email',
  rateLimit: mailLimit,
  body: EmailChange,
  handle: ({ body, account }) => account.changeEmail(body),
});

export const changePassword = endpoint({
  ...signedInRoute,
  route: 'PUT /password',
  body: PasswordChange,
  handle: ({ body, ctx, account }) => account.changePassword(ctx, body),
});

export const listSessions = endpoint({
  ...signedInRoute,
  route: 'GET /sessions',
  returns: z.array(SessionOut),
  handle: ({ account }) => account.sessions(),
});

export const revokeSession = endpoint({
  ...signedInRoute,
  route: 'DELETE /sessions/:id',
  params: z.object({ id: field.id() }),
  handle: ({ params, account }) => account.revokeSession(params.id),
});

export const exportAccount = endpoint({
  ...signedInRoute,
  route: 'GET /export',
  returns: z.record(z.string(), z.unknown()),
  handle: ({ account }) => account.export(),
});

export const deleteAccount = endpoint({
  ...signedInRoute,
  route: 'DELETE /',
  body: WithCurrentPassword,
  handle: ({ body, account }) => account.delete(body),
});
