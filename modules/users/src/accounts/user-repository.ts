import { NotFoundError } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import { User } from '../models/user.ts';
import { userList } from './user-list.ts';

export const userRepository = new Repository(User, {
  list: userList,
  notFound: () => new NotFoundError('users.errors.notFound'),
});

/** Email addresses are stored normalized, so a search for one is normalized too. */
export function normalizeSearch(search: string | undefined): string | undefined {
  return field.email().safeParse(search).data ?? search;
}
