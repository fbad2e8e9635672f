import { action, endpoint, view } from '@mortise/core';
import { z } from 'zod';
import { can, PolicyOut, RateLimits, Tuning } from '../contracts.ts';

const managing = { permission: can.manage, uses: { limits: RateLimits } };

export const listPolicies = endpoint({
  ...managing,
  route: 'GET /',
  returns: z.array(PolicyOut),
  handle: ({ limits }) => limits.list(),
});

export const tunePolicy = endpoint({
  ...managing,
  route: 'PUT /:key',
  body: Tuning,
  handle: ({ params, body, limits }) => limits.tune(params.key, body),
});

export const resetPolicy = endpoint({
  ...managing,
  route: 'DELETE /:key',
  handle: ({ params, limits }) => limits.tune(params.key, null),
});

export const browse = view({
  ...managing,
  route: 'GET /',
  page: 'rate-limiting/browse',
  props: { policies: z.array(PolicyOut) },
  handle: ({ limits }) => ({ policies: () => limits.list() }),
});

export const submitTuning = action({
  ...managing,
  route: 'PUT /:key',
  body: Tuning,
  handle: ({ params, body, limits }) => limits.tune(params.key, body),
});

export const submitReset = action({
  ...managing,
  route: 'DELETE /:key',
  handle: ({ params, limits }) => limits.tune(params.key, null),
});
