import {
  Access,
  action,
  type HttpContext,
  NotFoundError,
  redirect,
  TenantStatus,
  view,
} from '@mortise/core';
import type { InteractionResults } from 'oidc-provider';
import { z } from 'zod';
import { findClient } from '../adapter.ts';
import { maySignIn } from '../grants.ts';
import { type OidcServer, Server } from '../server.ts';

const consentRoute = {
  prefix: '/consent',
  anyUser: true,
  uses: { server: Server, access: Access, tenants: TenantStatus },
};

const NOT_A_MEMBER = {
  error: 'access_denied',
  error_description: "The user is not a member of the client's tenant.",
};

async function loadInteraction(server: OidcServer, { req, res }: HttpContext) {
  const provider = await server.provider();
  const details = await provider
    .interactionDetails(req, res)
    .catch(() => Promise.reject(new NotFoundError('oidc.errors.expired')));
  const finish = async (result: InteractionResults) =>
    redirect(await provider.interactionResult(req, res, result), { fullVisit: true });
  return {
    provider,
    details,
    finish,
    clientId: String(details.params.client_id),
    scope: String(details.params.scope ?? ''),
  };
}

export const consent = view({
  ...consentRoute,
  route: 'GET /:uid',
  page: 'oidc/consent',
  layout: 'public',
  props: { client: z.string(), scopes: z.array(z.string()) },
  handle: async ({ ctx, user, server, access, tenants }) => {
    const { details, finish, clientId, scope } = await loadInteraction(server, ctx);
    if (!(await maySignIn(tenants, clientId, user))) return finish(NOT_A_MEMBER);
    if (details.prompt.name === 'consent')
      return {
        client: (await findClient(tenants, clientId))?.name ?? '',
        scopes: scope.split(' '),
      };

    const signedInAt = Math.floor((access.signedInAt?.getTime() ?? 0) / 1000);
    const maxAge = details.prompt.reasons.includes('login_prompt')
      ? 0
      : Number(details.params.max_age ?? Number.POSITIVE_INFINITY);
    if (signedInAt < details.iat - maxAge)
      return redirect(`/account/login?again=1&returnTo=${encodeURIComponent(ctx.path)}`);
    return finish({ login: { accountId: user.id, ts: signedInAt } });
  },
});

export const submitConsent = action({
  ...consentRoute,
  route: 'POST /:uid',
  body: z.object({ allow: z.boolean() }),
  handle: async ({ body, ctx, user, server, tenants }) => {
    const { provider, details, finish, clientId, scope } = await loadInteraction(server, ctx);
    if (!body.allow || details.session?.accountId !== user.id)
      return finish({ error: 'access_denied' });
    if (!(await maySignIn(tenants, clientId, user))) return finish(NOT_A_MEMBER);
    const grant =
      (details.grantId && (await provider.Grant.find(details.grantId))) ||
      new provider.Grant({ accountId: user.id, clientId });
    grant.addOIDCScope(scope);
    return finish({ consent: { grantId: await grant.save() } });
  },
});
