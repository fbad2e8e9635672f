import {
  Access,
  action,
  type HttpContext,
  NotFoundError,
  redirect,
  TenantStatus,
  UserDirectory,
  view,
} from '@mortise/core';
import type { InteractionResults } from 'oidc-provider';
import { z } from 'zod';
import { findClient } from '../adapter.ts';
import { findAdmitted } from '../grants.ts';
import { type OidcServer, Server } from '../server.ts';

const consentRoute = {
  prefix: '/consent',
  anyUser: true,
  uses: { server: Server, access: Access, tenants: TenantStatus, users: UserDirectory },
};

const NOT_ADMITTED = {
  error: 'access_denied',
  error_description: "The user is not a member of the client's tenant, or has no active account.",
};

const loginRequired = (error_description: string) => ({
  error: 'login_required',
  error_description,
});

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

/** The provider has verified the token, and does not compare it again after a sign-in. */
function hintsAtAnotherUser(idToken: unknown, userId: string): boolean {
  if (typeof idToken !== 'string') return false;
  const [, payload = ''] = idToken.split('.');
  return JSON.parse(Buffer.from(payload, 'base64url').toString()).sub !== userId;
}

export const consent = view({
  ...consentRoute,
  route: 'GET /:uid',
  page: 'oidc/consent',
  layout: 'public',
  // `asked` marks the return from the sign-in page, so that nobody is sent there twice.
  query: z.object({ asked: z.boolean().default(false) }),
  props: { client: z.string(), scopes: z.array(z.string()) },
  handle: async ({ ctx, query, user, server, access, tenants, users }) => {
    const { details, finish, clientId, scope } = await loadInteraction(server, ctx);
    if (!(await findAdmitted({ users, tenants }, clientId, user.id))) return finish(NOT_ADMITTED);
    if (details.prompt.name === 'consent')
      return {
        client: (await findClient(tenants, clientId))?.name ?? '',
        scopes: scope.split(' '),
      };

    if (hintsAtAnotherUser(details.params.id_token_hint, user.id))
      return finish(loginRequired('The signed-in user is not the one in id_token_hint.'));
    // The provider has just turned this sign-in down, and would do so forever.
    if (details.lastSubmission?.login?.accountId === user.id)
      return finish(loginRequired("The app's session did not reach the authorization endpoint."));

    const signedInAt = Math.floor((access.signedInAt?.getTime() ?? 0) / 1000);
    const maxAge = details.prompt.reasons.includes('login_prompt')
      ? 0
      : Number(details.params.max_age ?? Number.POSITIVE_INFINITY);
    if (signedInAt >= details.iat - maxAge)
      return finish({ login: { accountId: user.id, ts: signedInAt } });
    if (!access.signedInAt)
      return finish(loginRequired('prompt=login and max_age need signedInAt from the app.'));
    if (query.asked) return finish(loginRequired('The user did not sign in again.'));
    return redirect(`${ctx.path}?asked=1`, { signInAgain: true });
  },
});

export const submitConsent = action({
  ...consentRoute,
  route: 'POST /:uid',
  body: z.object({ allow: z.boolean() }),
  handle: async ({ body, ctx, user, server, tenants, users }) => {
    const { provider, details, finish, clientId, scope } = await loadInteraction(server, ctx);
    if (!body.allow || details.session?.accountId !== user.id)
      return finish({ error: 'access_denied' });
    if (!(await findAdmitted({ users, tenants }, clientId, user.id))) return finish(NOT_ADMITTED);
    const grant =
      (details.grantId && (await provider.Grant.find(details.grantId))) ||
      new provider.Grant({ accountId: user.id, clientId });
    grant.addOIDCScope(scope);
    return finish({ consent: { grantId: await grant.save() } });
  },
});
