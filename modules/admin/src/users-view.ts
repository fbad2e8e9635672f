import { Access, type List, Lists, view } from '@mortise/core';
import { can, InvitationOut, Invitations, type UserOut } from '@mortise/users/contracts';
import { z } from 'zod';

/** A list is no part of its module's contracts, so this takes it from `listEndpoints`. */
export function usersView(list: List<UserOut>) {
  return view({
    route: 'GET /users',
    page: 'admin/users',
    permission: can.view,
    query: list.pageQuery,
    props: { users: list.props, invitations: z.array(InvitationOut) },
    uses: { lists: Lists, invitations: Invitations, access: Access },
    handle: ({ query, lists, invitations, access }) => ({
      users: () => lists.show(list, query),
      invitations: () => (access.can(can.create) ? invitations.pending() : []),
    }),
  });
}
