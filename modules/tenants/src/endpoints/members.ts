import { Access, action, back, endpoint, view } from '@mortise/core';
import { ListQuery, paged } from '@mortise/core/contracts';
import { Delivery, InvitationOut, Invitations, Invite } from '@mortise/users/contracts';
import { z } from 'zod';
import { can, MemberOut, Members } from '../contracts.ts';

const uses = { members: Members, invitations: Invitations, access: Access };
const api = { prefix: '/api/members', permission: can.manageMembers, uses };
const page = { ...api, prefix: '/admin/members' };

export const listMembers = endpoint({
  ...api,
  route: 'GET /',
  permission: can.viewMembers,
  query: ListQuery,
  returns: paged(MemberOut),
  handle: ({ query, members }) => members.page(query),
});

export const removeMember = endpoint({
  ...api,
  route: 'DELETE /:id',
  handle: ({ params, members }) => members.remove(params.id),
});

export const listMemberInvitations = endpoint({
  ...api,
  route: 'GET /invitations',
  returns: z.array(InvitationOut),
  handle: ({ invitations, access }) => invitations.pending(access.requireTenant().id),
});

export const inviteMember = endpoint({
  ...api,
  route: 'POST /invitations',
  body: Invite,
  returns: Delivery,
  status: 201,
  handle: ({ body, invitations, access }) => invitations.invite(body.email, access.requireTenant()),
});

export const revokeMemberInvitation = endpoint({
  ...api,
  route: 'DELETE /invitations/:id',
  handle: ({ params, invitations, access }) =>
    invitations.revoke(params.id, access.requireTenant().id),
});

export const members = view({
  ...page,
  route: 'GET /',
  page: 'tenants/members',
  permission: can.viewMembers,
  query: ListQuery,
  props: { members: paged(MemberOut), invitations: z.array(InvitationOut) },
  handle: ({ query, members, invitations, access }) => ({
    members: () => members.page(query),
    invitations: () =>
      access.can(can.manageMembers) ? invitations.pending(access.requireTenant().id) : [],
  }),
});

export const submitInvitation = action({
  ...page,
  route: 'POST /invitations',
  body: Invite,
  handle: async ({ body, invitations, access }) =>
    back({
      success: 'tenants.members.invited',
      flash: await invitations.invite(body.email, access.requireTenant()),
    }),
});

export const submitRevocation = action({
  ...page,
  route: 'DELETE /invitations/:id',
  handle: ({ params, invitations, access }) =>
    invitations.revoke(params.id, access.requireTenant().id),
});

export const submitRemoval = action({
  ...page,
  route: 'DELETE /:id',
  handle: async ({ params, members }) => {
    await members.remove(params.id);
    return back({ success: 'tenants.members.removed' });
  },
});
