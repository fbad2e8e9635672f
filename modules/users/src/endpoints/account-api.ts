import { endpoint } from '@mortise/core';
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
import { mailLimit } from '../rate-limits.ts';

const own = { prefix: '/api/account', anyUser: true, uses: { account: OwnAccount } };

export const getAccount = endpoint({
  ...own,
  route: 'GET /',
  returns: UserOut,
  handle: ({ account }) => account.get(),
});

export const renameAccount = endpoint({
  ...own,
  route: 'PATCH /',
  body: Rename,
  returns: UserOut,
  handle: ({ body, account }) => account.rename(body),
});

export const changeEmail = endpoint({
  ...own,
  route: 'PUT /email',
  rateLimit: mailLimit,
  body: EmailChange,
  handle: ({ body, account }) => account.changeEmail(body),
});

export const changePassword = endpoint({
  ...own,
  route: 'PUT /password',
  body: PasswordChange,
  handle: ({ body, ctx, account }) => account.changePassword(ctx, body),
});

export const listSessions = endpoint({
  ...own,
  route: 'GET /sessions',
  returns: z.array(SessionOut),
  handle: ({ account }) => account.sessions(),
});

export const revokeSession = endpoint({
  ...own,
  route: 'DELETE /sessions/:id',
  params: z.object({ id: field.id() }),
  handle: ({ params, account }) => account.revokeSession(params.id),
});

export const exportAccount = endpoint({
  ...own,
  route: 'GET /export',
  returns: z.record(z.string(), z.unknown()),
  handle: ({ account }) => account.export(),
});

export const deleteAccount = endpoint({
  ...own,
  route: 'DELETE /',
  body: Reconfirmed,
  handle: ({ body, account }) => account.delete(body),
});
