import {
  Access,
  action,
  back,
  Config,
  endpoint,
  NotFoundError,
  optional,
  Revocations,
  UserDirectory,
  view,
} from '@mortise/core';
import { ListQuery, paged } from '@mortise/core/contracts';
import { Delivery, InvitationOut, Invitations, Invite } from '@mortise/users/contracts';
import { z } from 'zod';
import { addAccount, NewMember } from '../add-member.ts';
import { can, MemberOut, Members } from '../contracts.ts';
import { Directory } from '../directory.ts';

const uses = { members: Members, invitations: optional(Invitations), access: Access };
const addUses = {
  ...uses,
  users: UserDirectory,
  directory: Directory,
  revocations: Revocations,
  config: Config,
};
const api = { prefix: '/api/members', permission: can.manageMembers, uses };
const page = { ...api, prefix: '/admin/members' };

/** Only the users module can create an account for whoever accepts. */
function required(invitations: Invitations | undefined): Invitations {
  if (invitations) return invitations;
  throw new NotFoundError('tenants.errors.noInvitations');
}

export const listMembers = endpoint({
  ...api,
  route: 'GET /',
  permission: can.viewMembers,
  query: ListQuery,
  returns: paged(MemberOut),
  handle: ({ query, members }) => members.page(query),
});

export const addMember = endpoint({
  ...api,
  route: 'POST /',
  body: NewMember,
  returns: MemberOut,
  status: 201,
  uses: addUses,
  handle: (input) => addAccount(input.body, input),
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
  handle: ({ invitations, access }) => invitations?.pending(access.requireTenant().id) ?? [],
});

export const inviteMember = endpoint({
  ...api,
  route: 'POST /invitations',
  body: Invite,
  returns: Delivery,
  status: 201,
  handle: ({ body, invitations, access }) =>
    required(invitations).invite(body.email, access.requireTenant()),
});

export const revokeMemberInvitation = endpoint({
  ...api,
  route: 'DELETE /invitations/:id',
  handle: ({ params, invitations, access }) =>
    required(invitations).revoke(params.id, access.requireTenant().id),
});

export const members = view({
  ...page,
  route: 'GET /',
  page: 'tenants/members',
  permission: can.viewMembers,
  query: ListQuery,
  props: { members: paged(MemberOut), invitations: z.array(InvitationOut), canInvite: z.boolean() },
  handle: ({ query, members, invitations, access }) => ({
    members: () => members.page(query),
    invitations: () =>
      invitations && access.can(can.manageMembers)
        ? invitations.pending(access.requireTenant().id)
        : [],
    canInvite: !!invitations,
  }),
});

export const submitMember = action({
  ...page,
  route: 'POST /',
  body: NewMember,
  uses: addUses,
  handle: async (input) => {
    await addAccount(input.body, input);
    return back({ success: 'tenants.members.added' });
  },
});

export const submitInvitation = action({
  ...page,
  route: 'POST /invitations',
  body: Invite,
  handle: async ({ body, invitations, access }) =>
    back({
      success: 'tenants.members.invited',
      flash: await required(invitations).invite(body.email, access.requireTenant()),
    }),
});

export const submitRevocation = action({
  ...page,
  route: 'DELETE /invitations/:id',
  handle: ({ params, invitations, access }) =>
    required(invitations).revoke(params.id, access.requireTenant().id),
});

export const submitRemoval = action({
  ...page,
  route: 'DELETE /:id',
  handle: async ({ params, members }) => {
    await members.remove(params.id);
    return back({ success: 'tenants.members.removed' });
  },
});
