import {
  Access,
  action,
  endpoint,
  ForbiddenError,
  type HttpContext,
  redirect,
  type User,
  view,
} from '@mortise/core';
import { z } from 'zod';
import { TenantName } from '../contracts.ts';
import { Directory, type TenantDirectory } from '../directory.ts';
import { rememberChoice } from '../resolve-tenant.ts';

const Search = z.object({ search: z.string().max(200).optional() });
const Choice = z.object({ slug: z.string().trim().toLowerCase().max(63) });
const signedInRoute = { anyUser: true, uses: { directory: Directory, access: Access } };

interface ChooseInput {
  body: z.output<typeof Choice>;
  user: User;
  ctx: HttpContext;
  directory: TenantDirectory;
  access: Access;
}

async function choose({ body, user, ctx, directory, access }: ChooseInput): Promise<void> {
  const tenant = await directory.findAccessible(body.slug, user);
  if (!tenant) throw new ForbiddenError('tenants.errors.closed');
  const hostnameSlug = await directory.slugForHostname(ctx.hostname);
  if (hostnameSlug && hostnameSlug !== tenant.id)
    throw new ForbiddenError('tenants.errors.boundToHostname');
  rememberChoice(ctx, access.sessionId ?? user.id, tenant.id);
}

export const listOwnTenants = endpoint({
  ...signedInRoute,
  prefix: '/api/tenant',
  route: 'GET /choices',
  query: Search,
  returns: z.array(TenantName),
  handle: ({ query, user, directory }) => directory.listAccessible(user, query.search),
});

export const chooseTenant = endpoint({
  ...signedInRoute,
  prefix: '/api/tenant',
  route: 'PUT /',
  body: Choice,
  handle: choose,
});

export const switcher = view({
  ...signedInRoute,
  prefix: '/tenant',
  route: 'GET /',
  page: 'tenants/switcher',
  query: Search,
  props: { tenants: z.array(TenantName) },
  handle: ({ query, user, directory }) => ({
    tenants: () => directory.listAccessible(user, query.search),
  }),
});

export const submitChoice = action({
  ...signedInRoute,
  prefix: '/tenant',
  route: 'PUT /',
  body: Choice,
  handle: async (input) => {
    await choose(input);
    return redirect('/');
  },
});
