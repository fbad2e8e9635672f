import { action, back, redirect, view } from '@mortise/core';
import {
  can,
  Invitations,
  Invite,
  UserCreate,
  UserOut,
  Users,
  UserUpdate,
} from '@mortise/users/contracts';

const uses = { users: Users, invitations: Invitations };

export const user = view({
  route: 'GET /users/:id',
  page: 'admin/user',
  permission: can.view,
  props: { account: UserOut },
  uses,
  handle: ({ params, users }) => ({ account: () => users.get(params.id) }),
});

export const createUser = action({
  route: 'POST /users',
  permission: can.create,
  body: UserCreate,
  uses,
  handle: async ({ body, users }) => {
    const { id } = await users.create(body);
    return redirect(`/admin/users/${id}`, { success: 'admin.users.saved' });
  },
});

export const updateUser = action({
  route: 'PUT /users/:id',
  permission: can.edit,
  body: UserUpdate,
  uses,
  handle: async ({ params, body, users }) => {
    await users.update(params.id, body);
    return back({ success: 'admin.users.saved' });
  },
});

export const forceReset = action({
  route: 'POST /users/:id/reset',
  permission: can.edit,
  uses,
  handle: async ({ params, users }) =>
    back({ success: 'admin.users.linkMade', flash: await users.forceReset(params.id) }),
});

export const sendConfirmation = action({
  route: 'POST /users/:id/confirmation',
  permission: can.edit,
  uses,
  handle: async ({ params, users }) =>
    back({ success: 'admin.users.linkMade', flash: await users.sendConfirmation(params.id) }),
});

export const endSessions = action({
  route: 'DELETE /users/:id/sessions',
  permission: can.edit,
  uses,
  handle: async ({ params, users }) => {
    await users.endSessions(params.id);
    return back({ success: 'admin.users.sessionsEnded' });
  },
});

export const invite = action({
  route: 'POST /invitations',
  permission: can.create,
  body: Invite,
  uses,
  handle: async ({ body, invitations }) =>
    back({ success: 'admin.users.linkMade', flash: await invitations.invite(body.email) }),
});

export const revokeInvitation = action({
  route: 'DELETE /invitations/:id',
  permission: can.create,
  uses,
  handle: ({ params, invitations }) => invitations.revoke(params.id),
});

export const removeSecondFactors = action({
  route: 'DELETE /users/:id/second-factors',
  permission: can.edit,
  uses,
  handle: async ({ params, users }) => {
    await users.removeSecondFactors(params.id);
    return back({ success: 'admin.users.saved' });
  },
});
