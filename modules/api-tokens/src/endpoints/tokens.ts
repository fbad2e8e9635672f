import { action, back, endpoint, view } from '@mortise/core';
import { z } from 'zod';
import { ApiTokens, can, TokenCreate, TokenOut } from '../contracts.ts';

const ownTokens = { permission: can.use, uses: { tokens: ApiTokens } };

export const listTokens = endpoint({
  ...ownTokens,
  route: 'GET /',
  returns: z.array(TokenOut),
  handle: ({ tokens }) => tokens.list(),
});

export const createToken = endpoint({
  ...ownTokens,
  route: 'POST /',
  body: TokenCreate,
  returns: TokenOut.extend({ token: z.string() }),
  status: 201,
  handle: ({ body, tokens }) => tokens.create(body),
});

export const revokeToken = endpoint({
  ...ownTokens,
  route: 'DELETE /:id',
  handle: ({ params, tokens }) => tokens.revoke(params.id),
});

export const browse = view({
  ...ownTokens,
  route: 'GET /',
  page: 'api-tokens/browse',
  props: { tokens: z.array(TokenOut) },
  handle: ({ tokens }) => ({ tokens: () => tokens.list() }),
});

export const submitToken = action({
  ...ownTokens,
  route: 'POST /',
  body: TokenCreate,
  handle: async ({ body, tokens }) => {
    const { token } = await tokens.create(body);
    return back({ flash: { token } });
  },
});

export const submitRevocation = action({
  ...ownTokens,
  route: 'DELETE /:id',
  handle: ({ params, tokens }) => tokens.revoke(params.id),
});
