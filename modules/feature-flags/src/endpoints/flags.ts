import { action, endpoint, view } from '@mortise/core';
import { z } from 'zod';
import { can, FlagControl, FlagOut, OverrideInput, OverrideKey } from '../contracts.ts';

const managing = { permission: can.manage, uses: { flags: FlagControl } };
const setting = { ...managing, route: 'PUT /:flag/override', body: OverrideInput } as const;
const removing = { ...managing, route: 'DELETE /:flag/override', query: OverrideKey } as const;

export const listFlags = endpoint({
  ...managing,
  route: 'GET /',
  returns: z.array(FlagOut),
  handle: ({ flags }) => flags.list(),
});

export const setOverride = endpoint({
  ...setting,
  handle: ({ params, body, flags }) => flags.set(params.flag, body),
});

export const removeOverride = endpoint({
  ...removing,
  handle: ({ params, query, flags }) => flags.remove(params.flag, query),
});

export const browse = view({
  ...managing,
  route: 'GET /',
  page: 'feature-flags/browse',
  props: { flags: z.array(FlagOut) },
  handle: ({ flags }) => ({ flags: () => flags.list() }),
});

export const submitOverride = action({
  ...setting,
  handle: ({ params, body, flags }) => flags.set(params.flag, body),
});

export const submitRemoval = action({
  ...removing,
  handle: ({ params, query, flags }) => flags.remove(params.flag, query),
});
