import { Access, action, back, ForbiddenError, localPath, redirect } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { z } from 'zod';
import { OwnAccount, Reconfirmed } from '../accounts/own-account.ts';
import { signInLimit } from '../rate-limits.ts';
import { Entrance } from '../sign-in/entrance.ts';
import { ReturnTo } from '../sign-in/requests.ts';
import { Sso } from '../sso/sso-service.ts';

const open = {
  public: true,
  rateLimit: signInLimit,
  uses: { sso: Sso, entrance: Entrance },
} as const;
const own = { anyUser: true, uses: { sso: Sso, account: OwnAccount, access: Access } };

export const beginOutside = action({
  ...open,
  route: 'POST /outside',
  body: ReturnTo,
  handle: async ({ body, ctx, sso }) =>
    redirect(await sso.begin(ctx, { returnTo: localPath(body.returnTo) })),
});

export const finishOutside = action({
  ...open,
  route: 'GET /outside/callback',
  handle: async ({ ctx, sso, entrance }) => {
    const { user, returnTo } = await sso.finish(ctx);
    return user
      ? entrance.enterOrAsk(ctx, user, returnTo)
      : redirect(returnTo, { success: 'users.sso.linked' });
  },
});

export const linkIdentity = action({
  ...own,
  route: 'POST /identities',
  body: Reconfirmed,
  handle: async ({ body, ctx, sso, account, access: { sessionId } }) => {
    if (!sessionId) throw new ForbiddenError('core.errors.needsSession');
    await account.reconfirmed(body.currentPassword);
    return redirect(
      await sso.begin(ctx, { returnTo: '/account/security', linkingSessionId: sessionId }),
    );
  },
});

export const unlinkIdentity = action({
  ...own,
  route: 'DELETE /identities/:id',
  params: z.object({ id: field.id() }),
  handle: async ({ params, sso, account }) => {
    await sso.unlink(await account.get(), params.id);
    return back({ success: 'users.sso.unlinked' });
  },
});
