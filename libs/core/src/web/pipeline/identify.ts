import { DEFAULT_TENANT } from '@mortise/db';
import type { Context } from 'koa';
import type { Runtime } from '../../app/runtime.ts';
import { ForbiddenError } from '../../kernel/errors/domain-errors.ts';
import { every, optional } from '../../kernel/injection/contract.ts';
import { ALL_GRANTS, type Caller, NO_GRANTS } from '../../services/access/caller.ts';
import { withinLimits } from '../../services/access/grants.ts';
import {
  Authenticator,
  type GrantSet,
  Grants,
  type Identity,
  LanguageChoice,
  type Tenant,
  TenantResolver,
  type User,
} from '../../services/access/identity.ts';

/** Works out a request's user, tenant, grants and language. Any failure fails the request. */
export async function identify(runtime: Runtime, ctx: Context): Promise<Omit<Caller, 'services'>> {
  const { container, translations } = runtime;
  let identity = await runtime.mount?.identify(ctx);
  for (const authenticator of container.get(every(Authenticator))) {
    identity ??= await authenticator.authenticate(ctx);
  }
  const { tenant, tenantRefusal } = await resolveTenant(runtime, ctx, identity);
  const chosen = await container.get(optional(LanguageChoice))?.of(ctx, identity?.user);
  return {
    ...withinLimits(
      runtime,
      identity,
      identity?.grants ?? (await grantsOf(runtime, identity?.user, tenant)),
    ),
    tenant,
    tenantRefusal,
    language: translations.choose([chosen, ...ctx.acceptsLanguages()]),
    requestId: ctx.response.get('X-Request-Id'),
  };
}

export async function grantsOf(
  { container }: Runtime,
  user?: User,
  tenant?: Tenant,
): Promise<GrantSet> {
  if (!user) return NO_GRANTS;
  return user.isAdmin ? ALL_GRANTS : container.get(Grants).of(user.id, tenant?.id);
}

async function resolveTenant(
  { config, container }: Runtime,
  ctx: Context,
  identity: Identity | undefined,
): Promise<Pick<Caller, 'tenant' | 'tenantRefusal'>> {
  const whileOff = { id: DEFAULT_TENANT, name: config.MORTISE_APP_NAME };
  try {
    const tenant = config.MORTISE_MULTI_TENANT
      ? (identity?.tenant ??
        (await container.get(optional(TenantResolver))?.resolve(ctx, identity)))
      : whileOff;
    if (identity?.onlyTenantId && identity.onlyTenantId !== tenant?.id)
      throw new ForbiddenError('core.errors.otherTenant');
    // An existing app, or another resolver, may have switched tenants since the page was drawn.
    const drawnFor = ctx.get('X-Tab-Id') && !/^(GET|HEAD)$/.test(ctx.method) && ctx.get('X-Tenant');
    if (drawnFor && tenant && drawnFor !== encodeURIComponent(tenant.id))
      throw new ForbiddenError('core.errors.pageOfOtherTenant');
    return { tenant };
  } catch (error) {
    // Kept for the gate, so that signing in and out still work.
    if (error instanceof ForbiddenError) return { tenantRefusal: error };
    throw error;
  }
}
