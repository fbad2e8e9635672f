import { action, back, endpoint, view } from '@mortise/core';
import { z } from 'zod';
import { ApiTokens, can, TokenCreate, TokenOut } from '../contracts.ts';

const own = { permission: can.use, uses: { tokens: ApiTokens } };

export const listTokens = endpoint({
  ...own,
  route: 'GET /',
  returns: z.array(TokenOut),
  handle: ({ tokens }) => tokens.list(),
});

export const createToken = endpoint({
  ...own,
  route: 'POST /',
  body: TokenCreate,
  returns: TokenOut.extend({ token: z.string() }),
  status: 201,
  handle: ({ body, tokens }) => tokens.create(body),
});

export const revokeToken = endpoint({
  ...own,
  route: 'DELETE /:id',
  handle: ({ params, tokens }) => tokens.revoke(params.id),
});

export const browse = view({
  ...own,
  route: 'GET /',
  page: 'api-tokens/browse',
  props: { tokens: z.array(TokenOut) },
  handle: ({ tokens }) => ({ tokens: () => tokens.list() }),
});

export const submitToken = action({
  ...own,
  route: 'POST /',
  body: TokenCreate,
  handle: async ({ body, tokens }) => back({ flash: { token: (await tokens.create(body)).token } }),
});

export const submitRevocation = action({
  ...own,
  route: 'DELETE /:id',
  handle: ({ params, tokens }) => tokens.revoke(params.id),
});
