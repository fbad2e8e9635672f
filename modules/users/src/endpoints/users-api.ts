import { endpoint } from '@mortise/core';
import { paged } from '@mortise/core/contracts';
import { z } from 'zod';
import { userList } from '../accounts/user-list.ts';
import {
  can,
  Delivery,
  InvitationOut,
  Invitations,
  Invite,
  UserCreate,
  UserOut,
  Users,
  UserUpdate,
} from '../contracts.ts';

const uses = { users: Users, invitations: Invitations };

export const listUsers = endpoint({
  route: 'GET /',
  permission: can.view,
  query: userList.query,
  returns: paged(UserOut),
  uses,
  handle: ({ query, users }) => users.page(query),
});

export const getUser = endpoint({
  route: 'GET /:id',
  permission: can.view,
  returns: UserOut,
  uses,
  handle: ({ params, users }) => users.get(params.id),
});

export const createUser = endpoint({
  route: 'POST /',
  permission: can.create,
  body: UserCreate,
  returns: UserOut,
  status: 201,
  uses,
  handle: ({ body, users }) => users.create(body),
});

export const updateUser = endpoint({
  route: 'PATCH /:id',
  permission: can.edit,
  body: UserUpdate,
  returns: UserOut,
  uses,
  handle: ({ params, body, users }) => users.update(params.id, body),
});

export const forceReset = endpoint({
  route: 'POST /:id/reset',
  permission: can.edit,
  returns: Delivery,
  uses,
  handle: ({ params, users }) => users.forceReset(params.id),
});

export const sendConfirmation = endpoint({
  route: 'POST /:id/confirmation',
  permission: can.edit,
  returns: Delivery,
  uses,
  handle: ({ params, users }) => users.sendConfirmation(params.id),
});

export const endSessions = endpoint({
  route: 'DELETE /:id/sessions',
  permission: can.edit,
  uses,
  handle: ({ params, users }) => users.endSessions(params.id),
});

export const listInvitations = endpoint({
  route: 'GET /invitations',
  permission: can.create,
  returns: z.array(InvitationOut),
  uses,
  handle: ({ invitations }) => invitations.pending(),
});

export const inviteUser = endpoint({
  route: 'POST /invitations',
  permission: can.create,
  body: Invite,
  returns: Delivery,
  status: 201,
  uses,
  handle: ({ body, invitations }) => invitations.invite(body.email),
});

export const revokeInvitation = endpoint({
  route: 'DELETE /invitations/:id',
  permission: can.create,
  uses,
  handle: ({ params, invitations }) => invitations.revoke(params.id),
});

export const removeSecondFactors = endpoint({
  route: 'DELETE /:id/second-factors',
  permission: can.edit,
  uses,
  handle: ({ params, users }) => users.removeSecondFactors(params.id),
});
