import { endpoint, Registry, view } from '@mortise/core';
import { z } from 'zod';
import { DOCUMENT_PATH } from '../contracts.ts';

export const getOpenApiDocument = endpoint({
  prefix: DOCUMENT_PATH,
  route: 'GET /',
  summary: 'Get this document',
  public: true,
  returns: z.record(z.string(), z.unknown()),
  uses: { registry: Registry },
  handle: ({ registry }) => registry.openApi(),
});

export const reference = view({
  route: 'GET /',
  page: 'api-reference/reference',
  public: true,
  layout: ({ user }) => (user ? 'app' : 'public'),
});
