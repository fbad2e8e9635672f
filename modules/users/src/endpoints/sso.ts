import { Access, action, back, ForbiddenError, localPath, redirect } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { z } from 'zod';
import { OwnAccount, WithCurrentPassword } from '../accounts/own-account.ts';
import { signInLimit } from '../rate-limits.ts';
import { ReturnTo } from '../sign-in/requests.ts';
import { SignInFlow } from '../sign-in/sign-in-flow.ts';
import { Sso } from '../sso/sso-service.ts';

const publicRoute = {
  public: true,
  rateLimit: signInLimit,
  uses: { sso: Sso, signInFlow: SignInFlow },
} as const;
const signedInRoute = { anyUser: true, uses: { sso: Sso, account: OwnAccount, access: Access } };

export const beginSso = action({
  ...publicRoute,
  route: 'POST /outside',
  body: ReturnTo,
  handle: async ({ body, ctx, sso }) =>
    redirect(await sso.begin(ctx, { returnTo: localPath(body.returnTo) })),
});

export const finishSso = action({
  ...publicRoute,
  route: 'GET /outside/callback',
  handle: async ({ ctx, sso, signInFlow }) => {
    const { user, returnTo } = await sso.finish(ctx);
    return user
      ? signInFlow.signInOrAskForCode(ctx, user, returnTo)
      : redirect(returnTo, { success: 'users.sso.linked' });
  },
});

export const linkIdentity = action({
  ...signedInRoute,
  route: 'POST /identities',
  body: WithCurrentPassword,
  handle: async ({ body, ctx, sso, account, access: { sessionId } }) => {
    if (!sessionId) throw new ForbiddenError('core.errors.needsSession');
    await account.reauthenticate(body.currentPassword);
    return redirect(
      await sso.begin(ctx, { returnTo: '/account/security', linkingSessionId: sessionId }),
    );
  },
});

export const unlinkIdentity = action({
  ...signedInRoute,
  route: 'DELETE /identities/:id',
  params: z.object({ id: field.id() }),
  handle: async ({ params, sso, account }) => {
    await sso.unlink(await account.get(), params.id);
    return back({ success: 'users.sso.unlinked' });
  },
});
