import { defineList } from '@mortise/core';
import { can, UserOut, Users } from '../contracts.ts';
import { User } from '../models/user.ts';

/** Its pages are in the `admin` module. */
export const userList = defineList(User, {
  name: 'users',
  permission: can.view,
  page: '/admin/users',
  link: '/admin/users/:id',
  columns: {
    name: { sort: true, filter: true, search: true },
    email: { sort: true, filter: true, search: true },
    status: { sort: true, filter: true },
    isAdmin: { filter: true, hidden: true },
    emailConfirmed: { filter: true, hidden: true },
    createdAt: { sort: true, filter: true },
  },
  row: UserOut,
  uses: { users: Users },
  // The service leaves out the password hash, and normalizes an email address that is searched for.
  read: (request, { users }) => users.page(request),
});
